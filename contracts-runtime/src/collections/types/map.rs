//! The methods and traits that both tracked maps have.

/// To look up a `Q`, the plain map needs it to be `$lookup`, and its own `$hasher`, if it has one, to
/// be a `BuildHasher`.
macro_rules! tracked_map {
    ($tracked:ident, $module:ident::$plain:ident, $lookup:ident $(, $hasher:ident)?) => { const _: () = {
        use core::{borrow::Borrow, ops::Index};
        use $crate::collections::check::{self, View};
        use $crate::collections::watch::{Place, Watch, Watched};
        use $crate::collections::{tracked, types};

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
        }

        impl<K: Hash + Eq, V $(, $hasher)?> $tracked<K, V $(, $hasher)?> {
            tracked::rule_methods!(&K);
        }

        impl<K: Clone + Hash + $lookup, V $(, $hasher: BuildHasher)?> $tracked<K, V $(, $hasher)?> {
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
            pub fn get_mut<Q: Hash + $lookup + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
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
                self.modify_keys(self.len(), |map, touched| {
                    touched.removed(key);
                    map.remove_entry(key)
                })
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
            #[inline]
            fn watch(&self) -> Option<&Watch> {
                Some(self.tracking()?.0)
            }

            #[inline]
            fn watched(&self) -> Option<Watched<'_>> {
                // SAFETY: the map's size does not depend on its keys', so they are on the heap.
                unsafe { self.numbered(self.keys()) }
            }

            #[inline]
            fn key_at(&self, place: Place) -> Option<impl Borrow<K>> {
                self.present_key(place, self.len())
            }

            fn place_of(&self, key: &K) -> Place {
                self.place(key, Place::NOWHERE)
            }

            fn count(&self) -> usize {
                self.len()
            }

            fn each_key(&self) -> impl Iterator<Item = impl Borrow<K>> {
                self.keys()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized $(, $hasher)?> check::Locate<Q>
            for $tracked<K, V $(, $hasher)?>
        {
            fn locate(&self, key: &Q, likely: Place) -> Place {
                self.place(key, likely)
            }

            fn fingerprint(&self, key: &Q) -> u64 {
                tracked::fingerprint(key)
            }

            fn identify(&self, key: &Q) -> Option<usize> {
                self.keys().position(|it| it.borrow() == key)
            }
        }

        impl<'a, K: Hash + $lookup, V $(, $hasher: BuildHasher)?> View<'a, $tracked<K, V $(, $hasher)?>> {
            /// The value of `key`, if it has one.
            #[inline]
            pub fn get<Q: Hash + $lookup + ?Sized>(self, key: &Q) -> Option<&'a V>
            where
                K: Borrow<Q>,
            {
                self.context.read(|likely| self.collection.place(key, likely));
                self.collection.plain().get(key)
            }

            /// Whether `key` has a value. The result does not depend on what that is.
            #[inline]
            pub fn contains_key<Q: Hash + $lookup + ?Sized>(self, key: &Q) -> bool
            where
                K: Borrow<Q>,
            {
                self.context.read(|_| self.collection.presence(key));
                self.collection.contains_key(key)
            }
        }

        impl<K, V, Q $(, $hasher: BuildHasher)?> Index<&Q> for View<'_, $tracked<K, V $(, $hasher)?>>
        where
            K: Hash + $lookup + Borrow<Q>,
            Q: Hash + $lookup + ?Sized,
        {
            type Output = V;

            #[inline]
            fn index(&self, key: &Q) -> &V {
                self.get(key).expect("no entry found for key")
            }
        }

        impl<K, V $(, $hasher)?> PartialEq<$plain<K, V $(, $hasher)?>> for $tracked<K, V $(, $hasher)?>
        where
            $plain<K, V $(, $hasher)?>: PartialEq,
        {
            fn eq(&self, other: &$plain<K, V $(, $hasher)?>) -> bool {
                self.plain() == other
            }
        }

        impl<K, V $(, $hasher)?> From<$tracked<K, V $(, $hasher)?>> for $plain<K, V $(, $hasher)?> {
            fn from(map: $tracked<K, V $(, $hasher)?>) -> Self {
                map.into_inner()
            }
        }

        impl<K, V, const N: usize> From<[(K, V); N]> for $tracked<K, V>
        where
            $plain<K, V>: From<[(K, V); N]>,
        {
            fn from(entries: [(K, V); N]) -> Self {
                Self::unwatched(entries.into())
            }
        }

        impl<K: Clone + Hash + $lookup, V $(, $hasher: BuildHasher)?> Extend<(K, V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                self.modify_keys(self.len(), |map, touched| {
                    map.extend(entries.into_iter().inspect(|(key, _)| touched.key(key)));
                });
            }
        }

        impl<'a, K: Copy + Hash + $lookup, V: Copy $(, $hasher: BuildHasher)?> Extend<(&'a K, &'a V)>
            for $tracked<K, V $(, $hasher)?>
        {
            fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
                self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
            }
        }

        types::iterates! {
            [K, V $(, $hasher)?] $tracked<K, V $(, $hasher)?>, $module::Iter<'a, K, V>, $module::IterMut<'a, K, V>
        }
    }; };
}

pub(super) use tracked_map;
