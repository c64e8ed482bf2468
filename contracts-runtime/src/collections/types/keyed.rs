//! What the standard maps and sets have in common: rules by key, and places for the keys.

/// The container lists its `$keys`, and looks up any `Q` that is `$lookup`. The closures give its `own`
/// key for a `Q` if that is quick, the `value` for a report, and the `first` of some places.
macro_rules! keyed {
    (
        [$($parameters:tt)*] $tracked:ty, [$($lookup:tt)+], $keys:ident,
        own: |$own_in:ident, $own_of:ident| $own:expr,
        value: |$value_in:ident, $value_of:ident| $value:expr,
        first: |$first_in:ident, $places:ident| $first:expr
    ) => {
        impl<$($parameters)*> $tracked {
            tracked::rule_methods!(&K);
        }

        const _: () = {
            use $crate::collections::watch::{Place, Watch, Watched};

            impl<$($parameters)*> check::Collection for $tracked {
                type Key = K;

                #[inline]
                fn watch(&self) -> Option<&Watch> {
                    Some(self.tracking()?.0)
                }

                #[inline]
                fn watched(&self) -> Option<Watched<'_>> {
                    // SAFETY: the container's size does not depend on its keys', so they are on the heap.
                    unsafe { self.numbered(self.plain().$keys()) }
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
                    self.plain().$keys()
                }

                fn first_of(&self, $places: &mut dyn Iterator<Item = Place>) -> Option<Place> {
                    let $first_in = self;
                    $first
                }

                fn describe(&self, $value_of: &K) -> $crate::report::Culprit {
                    let $value_in = self.plain();
                    check::primitives($value_of, $value)
                }
            }

            #[diagnostic::do_not_recommend]
            impl<$($parameters)*, Q: $($lookup)+ + ?Sized> check::Locate<Q> for $tracked
            where
                K: Borrow<Q>,
            {
                #[inline]
                fn locate(&self, key: &Q, likely: Place) -> Place {
                    self.place(key, likely)
                }

                fn fingerprint(&self, key: &Q) -> u64 {
                    let ($own_in, $own_of) = (self.plain(), key);
                    Self::hash_of(key, $own)
                }

                fn identify(&self, key: &Q) -> Option<usize> {
                    self.plain().$keys().position(|it| it.borrow() == key)
                }
            }
        };
    };
}

/// `before` and `after` for the view of a B-tree. The closure gives the key of an item of its `range`.
macro_rules! neighbours {
    ([$($parameters:tt)*] $tracked:ty, $key_of:expr) => {
        impl<'a, $($parameters)*> View<'a, $tracked> {
            /// The greatest key that is less than `key`, which need not be there. The result depends
            /// on the gap between the two, and on no value.
            pub fn before<Q: Ord + ?Sized>(self, key: &Q) -> Option<&'a K>
            where
                K: Borrow<Q>,
            {
                use core::ops::Bound::{Excluded, Included, Unbounded};
                self.context.read(|_| self.collection.gap(Included(key)));
                self.collection.plain().range((Unbounded, Excluded(key))).next_back().map($key_of)
            }

            /// The least key that is greater than `key`, as for [`before`](Self::before).
            pub fn after<Q: Ord + ?Sized>(self, key: &Q) -> Option<&'a K>
            where
                K: Borrow<Q>,
            {
                use core::ops::Bound::{Excluded, Unbounded};
                self.context.read(|_| self.collection.gap(Excluded(key)));
                self.collection.plain().range((Excluded(key), Unbounded)).next().map($key_of)
            }
        }
    };
}

pub(super) use {keyed, neighbours};
