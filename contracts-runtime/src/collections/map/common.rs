//! The methods and traits that both tracked maps have.

/// `$tracked` holds a `Keyed<$plain, K>`. To look up a `Q`, the plain map needs it to be `$lookup`,
/// and its own `$hasher`, if it has one, to be a `BuildHasher`.
macro_rules! tracked_map {
    ($tracked:ident, $module:ident::$plain:ident, $lookup:ident $(, $hasher:ident)?) => {
        // SAFETY: its size does not depend on its keys', which are on the heap.
        unsafe impl<K, V $(, $hasher)?> Plain<K> for $plain<K, V $(, $hasher)?> {
            #[inline(always)]
            fn len(&self) -> usize {
                self.len()
            }

            fn keys<'a>(&'a self) -> impl ExactSizeIterator<Item = &'a K>
            where
                K: 'a,
            {
                self.keys()
            }
        }

        impl<K, V $(, $hasher)?> $tracked<K, V $(, $hasher)?> {
            /// The plain map.
            #[inline]
            pub fn into_inner(self) -> $plain<K, V $(, $hasher)?> {
                self.0.into_inner()
            }

            #[doc = concat!("As [`", stringify!($plain), "::into_keys`].")]
            #[inline]
            pub fn into_keys(self) -> $module::IntoKeys<K, V> {
                self.into_inner().into_keys()
            }

            #[doc = concat!("As [`", stringify!($plain), "::into_values`].")]
            #[inline]
            pub fn into_values(self) -> $module::IntoValues<K, V> {
                self.into_inner().into_values()
            }

            #[doc = concat!("As [`", stringify!($plain), "::len`].")]
            #[inline]
            pub fn len(&self) -> usize {
                self.0.get().len()
            }

            #[doc = concat!("As [`", stringify!($plain), "::is_empty`].")]
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.0.get().is_empty()
            }
        }

        impl<K: Hash + Eq, V $(, $hasher)?> $tracked<K, V $(, $hasher)?> {
            check::rule_methods!(&K);
        }

        impl<K: Clone + Hash + $lookup, V $(, $hasher: BuildHasher)?> $tracked<K, V $(, $hasher)?> {
            #[doc = concat!("As [`", stringify!($plain), "::insert`].")]
            #[inline]
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                if !self.0.is_watched() {
                    return self.0.all_mut().insert(key, value);
                }
                match self.entry(key) {
                    $module::Entry::Occupied(mut entry) => Some(entry.insert(value)),
                    $module::Entry::Vacant(entry) => {
                        entry.insert(value);
                        None
                    }
                }
            }

            #[doc = concat!("As [`", stringify!($plain), "::entry`], with the same `Entry`. It counts as a write to `key`.")]
            #[inline]
            pub fn entry(&mut self, key: K) -> $module::Entry<'_, K, V> {
                if !self.0.is_watched() {
                    return self.0.all_mut().entry(key);
                }
                let hash = self.0.hash(&key);
                self.0.write(
                    |map| map.entry(key),
                    |notes, entry| match entry {
                        $module::Entry::Occupied(entry) => notes.present(hash, entry.key()),
                        $module::Entry::Vacant(entry) => notes.absent(hash, entry.key()),
                    },
                )
            }

            #[doc = concat!("As [`", stringify!($plain), "::get_mut`].")]
            #[inline]
            pub fn get_mut<Q: Hash + $lookup + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
            where
                K: Borrow<Q>,
            {
                let hash = self.0.hash(key);
                self.0.write(
                    |map| map.get_mut(key),
                    |notes, value| value.iter().for_each(|_| notes.present(hash, key)),
                )
            }

            #[doc = concat!("As [`", stringify!($plain), "::remove`].")]
            #[inline]
            pub fn remove<Q: Hash + $lookup + ?Sized>(&mut self, key: &Q) -> Option<V>
            where
                K: Borrow<Q>,
            {
                self.remove_entry(key).map(|(_, value)| value)
            }

            #[doc = concat!("As [`", stringify!($plain), "::remove_entry`].")]
            #[inline]
            pub fn remove_entry<Q: Hash + $lookup + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
            where
                K: Borrow<Q>,
            {
                let hash = self.0.hash(key);
                (self.0).remove(|map| map.remove_entry(key), |notes, _| notes.present(hash, key))
            }
        }

        impl<K, V $(, $hasher)?> $crate::contract::explain::Entries for $tracked<K, V $(, $hasher)?> {
            type Key = K;
            type Element = V;

            fn with_entry<R>(&self, ordinal: usize, look: impl FnOnce(&K, &V) -> R) -> Option<R> {
                self.iter().nth(ordinal).map(|(key, value)| look(key, value))
            }
        }

        impl<K: Hash + Eq, V $(, $hasher)?> check::Collection for $tracked<K, V $(, $hasher)?> {
            type Given<'a> = &'a K where Self: 'a;

            #[inline(always)]
            fn watch(&self) -> Option<Watched<'_>> {
                self.0.watch().map(|watch| Watched {
                    watch,
                    places: watch.slots.places(),
                    elements: self.len(),
                })
            }

            #[inline(always)]
            fn key_at(&self, place: Place) -> Option<&K> {
                self.0.key_at(place)
            }

            fn place_of(&self, key: &K) -> Place {
                self.0.locate(key, Place::NOWHERE)
            }

            #[inline(always)]
            fn keys(&self) -> impl ExactSizeIterator<Item = &K> {
                self.0.get().keys()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized $(, $hasher)?> check::Locate<Q>
            for $tracked<K, V $(, $hasher)?>
        {
            #[inline(always)]
            fn locate(&self, key: &Q, likely: Place) -> Place {
                self.0.locate(key, likely)
            }
        }

        check::collection_argument!([K: Hash + Eq, V $(, $hasher)?] $tracked<K, V $(, $hasher)?>);

        impl<'a, K: Hash + $lookup, V $(, $hasher: BuildHasher)?> check::View<'a, $tracked<K, V $(, $hasher)?>> {
            /// The value of `key`, if it has one.
            #[inline(always)]
            pub fn get<Q: Hash + $lookup + ?Sized>(self, key: &Q) -> Option<&'a V>
            where
                K: Borrow<Q>,
            {
                self.context.read(|likely| self.collection.0.locate(key, likely));
                self.collection.0.get().get(key)
            }

            /// Whether `key` has a value. The result does not depend on what that is.
            #[inline(always)]
            pub fn contains_key<Q: Hash + $lookup + ?Sized>(self, key: &Q) -> bool
            where
                K: Borrow<Q>,
            {
                self.context.read(|_| self.collection.0.presence(key));
                self.collection.contains_key(key)
            }
        }

        impl<K, V, Q $(, $hasher: BuildHasher)?> Index<&Q> for check::View<'_, $tracked<K, V $(, $hasher)?>>
        where
            K: Hash + $lookup + Borrow<Q>,
            Q: Hash + $lookup + ?Sized,
        {
            type Output = V;

            #[inline(always)]
            #[track_caller]
            fn index(&self, key: &Q) -> &V {
                self.get(key).expect("no entry found for key")
            }
        }

        impl<K, V $(, $hasher)?> Deref for $tracked<K, V $(, $hasher)?> {
            type Target = $plain<K, V $(, $hasher)?>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                self.0.get()
            }
        }

        /// Counts as a write to every key.
        impl<K, V $(, $hasher)?> DerefMut for $tracked<K, V $(, $hasher)?> {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                self.0.all_mut()
            }
        }

        impl<K, V, Q $(, $hasher)?> Index<&Q> for $tracked<K, V $(, $hasher)?>
        where
            Q: ?Sized,
            $plain<K, V $(, $hasher)?>: for<'q> Index<&'q Q, Output = V>,
        {
            type Output = V;

            #[inline(always)]
            fn index(&self, key: &Q) -> &V {
                &self.0.get()[key]
            }
        }

        impl<K, V $(, $hasher: Default)?> Default for $tracked<K, V $(, $hasher)?> {
            #[inline]
            fn default() -> Self {
                Self(Keyed::new($plain::default()))
            }
        }

        /// A clone remembers nothing.
        impl<K: Clone, V: Clone $(, $hasher: Clone)?> Clone for $tracked<K, V $(, $hasher)?> {
            fn clone(&self) -> Self {
                self.0.get().clone().into()
            }

            fn clone_from(&mut self, source: &Self) {
                self.0.all_mut().clone_from(source);
            }
        }

        impl<K: fmt::Debug, V: fmt::Debug $(, $hasher)?> fmt::Debug for $tracked<K, V $(, $hasher)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.get().fmt(f)
            }
        }

        $crate::collections::map::common::tracked_map! {
            @equal [K, V $(, $hasher)?] $plain<K, V $(, $hasher)?>, $tracked<K, V $(, $hasher)?>
        }

        impl<K, V $(, $hasher)?> From<$plain<K, V $(, $hasher)?>> for $tracked<K, V $(, $hasher)?> {
            #[inline]
            fn from(map: $plain<K, V $(, $hasher)?>) -> Self {
                Self(Keyed::new(map))
            }
        }

        impl<K, V $(, $hasher)?> From<$tracked<K, V $(, $hasher)?>> for $plain<K, V $(, $hasher)?> {
            #[inline]
            fn from(map: $tracked<K, V $(, $hasher)?>) -> Self {
                map.into_inner()
            }
        }

        impl<K, V, const N: usize> From<[(K, V); N]> for $tracked<K, V>
        where
            $plain<K, V>: From<[(K, V); N]>,
        {
            fn from(entries: [(K, V); N]) -> Self {
                Self(Keyed::new(entries.into()))
            }
        }

        impl<K, V $(, $hasher)?> FromIterator<(K, V)> for $tracked<K, V $(, $hasher)?>
        where
            $plain<K, V $(, $hasher)?>: FromIterator<(K, V)>,
        {
            fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
                Self(Keyed::new($plain::from_iter(entries)))
            }
        }

        impl<K: Clone + Hash + $lookup, V $(, $hasher: BuildHasher)?> Extend<(K, V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                if !self.0.is_watched() {
                    return self.0.all_mut().extend(entries);
                }
                for (key, value) in entries {
                    self.insert(key, value);
                }
            }
        }

        impl<'a, K: Copy + Hash + $lookup, V: Copy $(, $hasher: BuildHasher)?> Extend<(&'a K, &'a V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
                self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
            }
        }

        impl<K, V $(, $hasher)?> IntoIterator for $tracked<K, V $(, $hasher)?> {
            type Item = (K, V);
            type IntoIter = $module::IntoIter<K, V>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.into_inner().into_iter()
            }
        }

        impl<'a, K, V $(, $hasher)?> IntoIterator for &'a $tracked<K, V $(, $hasher)?> {
            type Item = (&'a K, &'a V);
            type IntoIter = $module::Iter<'a, K, V>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a, K, V $(, $hasher)?> IntoIterator for &'a mut $tracked<K, V $(, $hasher)?> {
            type Item = (&'a K, &'a mut V);
            type IntoIter = $module::IterMut<'a, K, V>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter_mut()
            }
        }
    };
    (@equal [$($parameter:ident),*] $plain:ty, $tracked:ty) => {
        impl<$($parameter),*> Eq for $tracked where $plain: Eq {}

        impl<$($parameter),*> PartialEq for $tracked where $plain: PartialEq {
            fn eq(&self, other: &Self) -> bool {
                **self == **other
            }
        }

        impl<$($parameter),*> PartialEq<$plain> for $tracked where $plain: PartialEq {
            fn eq(&self, other: &$plain) -> bool {
                **self == *other
            }
        }
    };
}

pub(super) use tracked_map;
