//! What a slab and a slot map have in common: keys that the container makes, and that are passed by value.

/// `$contains` is the plain container's name for asking whether a `$key` is there.
macro_rules! handles {
    ([$($parameters:tt)*] $tracked:ty, $plain:ident, $key:ty, $contains:ident) => {
        impl<$($parameters)*> $tracked {
            rule_methods!($key, |view, key| *key);

            #[doc = concat!("As [`", stringify!($plain), "::insert`].")]
            pub fn insert(&mut self, value: V) -> $key {
                self.modify_keys(|plain, touched| {
                    let key = plain.insert(value);
                    touched.only_key(&key);
                    key
                })
            }

            #[doc = concat!("As [`", stringify!($plain), "::get_mut`].")]
            pub fn get_mut(&mut self, key: $key) -> Option<&mut V> {
                self.values_at([key]).get_mut(key)
            }

            #[doc = concat!("As [`", stringify!($plain), "::reserve`].")]
            pub fn reserve(&mut self, additional: usize) {
                self.values_at([]).reserve(additional);
            }

            /// Notes some values, and gives the plain container to change those.
            fn values_at<const N: usize>(&mut self, keys: [$key; N]) -> &mut <Self as Deref>::Target {
                self.modify_keys(|plain, touched| {
                    keys.iter().for_each(|key| touched.value(key));
                    plain
                })
            }

            types::reads! { $plain:
                len() -> usize;
                is_empty() -> bool;
            }

            types::writes_all! { $plain:
                clear();
                retain[F: FnMut($key, &mut V) -> bool](keep: F);
            }
        }

        impl<$($parameters)*> IndexMut<$key> for $tracked {
            fn index_mut(&mut self, key: $key) -> &mut V {
                &mut self.values_at([key])[key]
            }
        }

        impl<'a, $($parameters)*> View<'a, $tracked> {
            /// The value of `key`, if it has one.
            #[inline]
            pub fn get(self, key: $key) -> Option<&'a V> {
                self.context.read(|likely| self.collection.locate(&key, likely));
                self.collection.plain().get(key)
            }

            /// Whether `key` has a value. The result does not depend on what that is.
            #[inline]
            pub fn $contains(self, key: $key) -> bool {
                self.context.read(|_| self.collection.presence(&key));
                self.collection.plain().$contains(key)
            }
        }

        impl<$($parameters)*> Index<$key> for View<'_, $tracked> {
            type Output = V;

            #[inline]
            fn index(&self, key: $key) -> &V {
                self.get(key).expect("invalid key")
            }
        }
    };
}

pub(super) use handles;
