//! To a regtype, a tracked map is the plain one. What it remembers behind `&` changes no entry.

macro_rules! regtype_map {
    ($tracked:ident, $plain:ident $(, $hasher:ident)?) => {
        const _: () = {
            use $crate::regtype::heap_size::HeapSize;
            use $crate::regtype::derived::Immutable;
            use $crate::regtype::lend::{Lendable, Listing, Reach};
            use $crate::regtype::like::Like;
            use $crate::regtype::model::Models;
            use $crate::regtype::through::Through;

            #[diagnostic::do_not_recommend]
            impl<K: Immutable, V: Immutable $(, $hasher)?> Immutable for $tracked<K, V $(, $hasher)?> {}

            #[diagnostic::do_not_recommend]
            impl<K, V $(, $hasher)?> Through for $tracked<K, V $(, $hasher)?> {
                type Target = $plain<K, V $(, $hasher)?>;

                #[inline(always)]
                fn target(&self) -> &Self::Target {
                    self
                }
            }

            #[diagnostic::do_not_recommend]
            impl<'a, A: Models<'a, K>, B: Models<'a, V>, K, V $(, $hasher)?>
                Models<'a, $tracked<K, V $(, $hasher)?>> for $tracked<A, B $(, $hasher)?>
            {
            }

            #[diagnostic::do_not_recommend]
            impl<A, B, K, V $(, $hasher)?> Like<$tracked<K, V $(, $hasher)?>> for $tracked<A, B $(, $hasher)?> {
                type Target = $tracked<K, V $(, $hasher)?>;

                #[inline(always)]
                fn target(value: &Self::Target) -> &Self::Target {
                    value
                }
            }

            impl<K, V $(, $hasher)?> HeapSize for $tracked<K, V $(, $hasher)?> {
                #[inline(always)]
                fn bytes_behind(&self, pointers: u8) -> usize {
                    $plain::bytes_behind(self, pointers)
                }
            }

            impl<K, V: Lendable $(, $hasher)?> Lendable for $tracked<K, V $(, $hasher)?> {
                const HAS_PLAIN_NODES: bool = true;

                #[inline]
                fn list(&self, reach: Reach, listing: &mut Listing) {
                    $plain::list(self, reach, listing);
                }
            }
        };
    };
}

pub(super) use regtype_map;
