//! The methods and traits that both tracked maps have.

/// To look up a `Q`, the plain map needs it to be `$lookup`, and its own `$hasher`, if it has one, to
/// be a `BuildHasher`.
macro_rules! tracked_map {
    ($tracked:ident, $module:ident::$plain:ident, [$($lookup:tt)+] $(, $hasher:ident)?) => {
        impl<K, V $(, $hasher)?> $tracked<K, V $(, $hasher)?> {
            #[doc = concat!("As [`", stringify!($plain), "::into_keys`].")]
            pub fn into_keys(self) -> $module::IntoKeys<K, V> {
                self.into_inner().into_keys()
            }

            #[doc = concat!("As [`", stringify!($plain), "::into_values`].")]
            pub fn into_values(self) -> $module::IntoValues<K, V> {
                self.into_inner().into_values()
            }

            types::reads! { $plain:
                len() -> usize;
                is_empty() -> bool;
            }

            types::lends_all! { WideBorrow, $plain:
                iter_mut() -> $module::IterMut<'_, K, V>;
                values_mut() -> $module::ValuesMut<'_, K, V>;
            }
        }

        impl<K: $($lookup)+, V $(, $hasher: BuildHasher)?> $tracked<K, V $(, $hasher)?> {
            /// The hash of its `(key, value)` pairs, in no order. It costs as much as a [`total`](Self::total).
            #[must_use]
            pub fn contents(&self) -> BagHash
            where
                K: Hash,
                V: Hash,
            {
                self.hash_each(|view, key| BagHash::of(view.collection.plain().get_key_value(key)))
            }
        }

        impl<K: $($lookup)+ + Borrow<Q>, V, Q: $($lookup)+ + ?Sized $(, $hasher: BuildHasher)?> check::Lookup<Q>
            for $tracked<K, V $(, $hasher)?>
        {
            type Element = V;

            fn element(&self, key: &Q) -> Option<&V> {
                self.get(key)
            }
        }

        impl<K: $($lookup)+, V $(, $hasher: BuildHasher)?> Entries for $tracked<K, V $(, $hasher)?> {
            type Key = K;
            type Element = V;

            fn with_entry<R>(&self, number: usize, look: impl FnOnce(&K, &V) -> R) -> Option<R> {
                check::Collection::with_key(self, number, |key| Some(look(key, self.get(key)?)))?
            }
        }

        impl<K: fmt::Debug, V: fmt::Debug $(, $hasher)?> fmt::Debug for $tracked<K, V $(, $hasher)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                tracked::debug_map(f, self.iter())
            }
        }

        impl<K: Clone + $($lookup)+, V $(, $hasher: BuildHasher)?> $tracked<K, V $(, $hasher)?> {
            #[doc = concat!("As [`", stringify!($plain), "::insert`].")]
            #[inline]
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                self.modify_keys(self.len(), |map, touched| {
                    touched.key(&key);
                    map.insert(key, value)
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::entry`], with the same `Entry`. It counts as a write to `key`.")]
            #[inline]
            pub fn entry(&mut self, key: K) -> $module::Entry<'_, K, V> {
                self.modify_keys(self.len(), |map, touched| {
                    touched.key(&key);
                    map.entry(key)
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::get_mut`].")]
            #[inline]
            pub fn get_mut<Q: $($lookup)+ + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
            where
                K: Borrow<Q>,
            {
                self.modify_keys(self.len(), |map, touched| {
                    touched.value(key);
                    map.get_mut(key)
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::remove`].")]
            #[inline]
            pub fn remove<Q: $($lookup)+ + ?Sized>(&mut self, key: &Q) -> Option<V>
            where
                K: Borrow<Q>,
            {
                self.remove_entry(key).map(|(_, value)| value)
            }

            #[doc = concat!("As [`", stringify!($plain), "::remove_entry`].")]
            #[inline]
            pub fn remove_entry<Q: $($lookup)+ + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
            where
                K: Borrow<Q>,
            {
                self.modify_keys(self.len(), |map, touched| {
                    touched.removed(key);
                    map.remove_entry(key)
                })
            }
        }

        impl<'a, K: $($lookup)+, V $(, $hasher: BuildHasher)?> View<'a, $tracked<K, V $(, $hasher)?>> {
            /// The value of `key`, if it has one.
            #[inline]
            pub fn get<Q: $($lookup)+ + ?Sized>(self, key: &Q) -> Option<&'a V>
            where
                K: Borrow<Q>,
            {
                self.context.read(|likely| self.collection.place(key, likely));
                let value = self.collection.plain().get(key);
                if value.is_none() {
                    $tracked::<K, V $(, $hasher)?>::missed(self.context);
                }
                value
            }

            /// Whether `key` has a value. The result does not depend on what that is.
            #[inline]
            pub fn contains_key<Q: $($lookup)+ + ?Sized>(self, key: &Q) -> bool
            where
                K: Borrow<Q>,
            {
                self.context.read(|_| self.collection.presence(key));
                let is_there = self.collection.contains_key(key);
                if !is_there {
                    $tracked::<K, V $(, $hasher)?>::missed(self.context);
                }
                is_there
            }
        }

        impl<K, V, Q $(, $hasher: BuildHasher)?> Index<&Q> for View<'_, $tracked<K, V $(, $hasher)?>>
        where
            K: $($lookup)+ + Borrow<Q>,
            Q: $($lookup)+ + ?Sized,
        {
            type Output = V;

            #[inline]
            fn index(&self, key: &Q) -> &V {
                self.get(key).expect("no entry found for key")
            }
        }

        types::converts!([K, V $(, $hasher)?] $tracked<K, V $(, $hasher)?>, $plain<K, V $(, $hasher)?>);

        impl<K, V, const N: usize> From<[(K, V); N]> for $tracked<K, V>
        where
            $plain<K, V>: From<[(K, V); N]>,
        {
            fn from(entries: [(K, V); N]) -> Self {
                Self::unwatched(entries.into())
            }
        }

        impl<K: Clone + $($lookup)+, V $(, $hasher: BuildHasher)?> Extend<(K, V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                self.modify_keys(self.len(), |map, touched| {
                    map.extend(entries.into_iter().inspect(|(key, _)| touched.key(key)));
                });
            }
        }

        impl<'a, K: Copy + $($lookup)+, V: Copy $(, $hasher: BuildHasher)?> Extend<(&'a K, &'a V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
                self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
            }
        }

        types::iterates! {
            [K, V $(, $hasher)?] $tracked<K, V $(, $hasher)?>, $module::Iter<'a, K, V>, $module::IterMut<'a, K, V>
        }
    };
}

pub(super) use tracked_map;
