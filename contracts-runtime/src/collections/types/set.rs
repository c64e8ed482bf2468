//! The methods and traits that both tracked sets have.

/// To look up a `Q`, the plain set needs it to be `$lookup`, and its own `$hasher`, if it has one, to
/// be a `BuildHasher`.
macro_rules! tracked_set {
    ($tracked:ident, $module:ident::$plain:ident, [$($lookup:tt)+] $(, $hasher:ident)?) => {
        impl<K $(, $hasher)?> $tracked<K $(, $hasher)?> {
            types::reads! { $plain:
                len() -> usize;
                is_empty() -> bool;
            }

            types::writes_all! { $plain:
                clear();
                retain[F: FnMut(&K) -> bool](keep: F) where [K: $($lookup)+];
            }
        }

        impl<K: $($lookup)+ $(, $hasher)?> $tracked<K $(, $hasher)?> {
            /// The hash of its elements, in no order. It costs as much as a [`total`](Self::total).
            #[must_use]
            pub fn contents(&self) -> BagHash
            where
                K: Hash,
            {
                self.hash_each(|_, key| BagHash::of([key]))
            }
        }

        impl<K: Clone + $($lookup)+ $(, $hasher: BuildHasher)?> $tracked<K $(, $hasher)?> {
            #[doc = concat!("As [`", stringify!($plain), "::insert`].")]
            #[inline]
            pub fn insert(&mut self, value: K) -> bool {
                self.modify_keys(self.len(), |set, touched| {
                    touched.key(&value);
                    set.insert(value)
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::replace`].")]
            pub fn replace(&mut self, value: K) -> Option<K> {
                self.modify_keys(self.len(), |set, touched| {
                    // Rules must be given the new element, and not a clone of the equal old one.
                    touched.removed(&value);
                    touched.key(&value);
                    set.replace(value)
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::remove`].")]
            #[inline]
            pub fn remove<Q: $($lookup)+ + ?Sized>(&mut self, value: &Q) -> bool
            where
                K: Borrow<Q>,
            {
                self.take(value).is_some()
            }

            #[doc = concat!("As [`", stringify!($plain), "::take`].")]
            #[inline]
            pub fn take<Q: $($lookup)+ + ?Sized>(&mut self, value: &Q) -> Option<K>
            where
                K: Borrow<Q>,
            {
                self.modify_keys(self.len(), |set, touched| {
                    touched.removed(value);
                    set.take(value)
                })
            }
        }

        impl<K: $($lookup)+ $(, $hasher: BuildHasher)?> View<'_, $tracked<K $(, $hasher)?>> {
            /// Whether the set has `value`.
            #[inline]
            pub fn contains<Q: $($lookup)+ + ?Sized>(self, value: &Q) -> bool
            where
                K: Borrow<Q>,
            {
                self.context.read(|_| self.collection.presence(value));
                let is_there = self.collection.plain().contains(value);
                if !is_there {
                    $tracked::<K $(, $hasher)?>::missed(self.context);
                }
                is_there
            }
        }

        impl<K: $($lookup)+ + Borrow<Q>, Q: $($lookup)+ + ?Sized $(, $hasher: BuildHasher)?> check::Lookup<Q>
            for $tracked<K $(, $hasher)?>
        {
            type Element = K;

            fn element(&self, value: &Q) -> Option<&K> {
                self.get(value)
            }
        }

        impl<K: $($lookup)+ $(, $hasher)?> Entries for $tracked<K $(, $hasher)?> {
            type Key = K;
            type Element = K;

            fn with_entry<R>(&self, number: usize, look: impl FnOnce(&K, &K) -> R) -> Option<R> {
                check::Collection::with_key(self, number, |key| look(key, key))
            }
        }

        impl<K: fmt::Debug $(, $hasher)?> fmt::Debug for $tracked<K $(, $hasher)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                tracked::debug_set(f, self.iter())
            }
        }

        impl<K: $($lookup)+, const N: usize> From<[K; N]> for $tracked<K> {
            fn from(values: [K; N]) -> Self {
                Self::unwatched(values.into())
            }
        }

        impl<K: Clone + $($lookup)+ $(, $hasher: BuildHasher)?> Extend<K> for $tracked<K $(, $hasher)?> {
            fn extend<I: IntoIterator<Item = K>>(&mut self, values: I) {
                self.modify_keys(self.len(), |set, touched| {
                    set.extend(values.into_iter().inspect(|value| touched.key(value)));
                });
            }
        }

        impl<'a, K: Copy + $($lookup)+ $(, $hasher: BuildHasher)?> Extend<&'a K> for $tracked<K $(, $hasher)?> {
            fn extend<I: IntoIterator<Item = &'a K>>(&mut self, values: I) {
                self.extend(values.into_iter().copied());
            }
        }

        types::converts!([K $(, $hasher)?] $tracked<K $(, $hasher)?>, $plain<K $(, $hasher)?>);
        types::iterates!([K $(, $hasher)?] $tracked<K $(, $hasher)?>, $module::Iter<'a, K>);
        tracked_set!(@operator BitAnd::bitand, $tracked, [$($lookup)+] $(, $hasher)?);
        tracked_set!(@operator BitOr::bitor, $tracked, [$($lookup)+] $(, $hasher)?);
        tracked_set!(@operator BitXor::bitxor, $tracked, [$($lookup)+] $(, $hasher)?);
        tracked_set!(@operator Sub::sub, $tracked, [$($lookup)+] $(, $hasher)?);
    };
    (@operator $operator:ident::$method:ident, $tracked:ident, [$($lookup:tt)+] $(, $hasher:ident)?) => {
        impl<K: Clone + $($lookup)+ $(, $hasher: BuildHasher + Default)?> core::ops::$operator<&$tracked<K $(, $hasher)?>>
            for &$tracked<K $(, $hasher)?>
        {
            type Output = $tracked<K $(, $hasher)?>;

            fn $method(self, other: &Self::Output) -> Self::Output {
                self.plain().$method(other.plain()).into()
            }
        }
    };
}

pub(super) use tracked_set;
