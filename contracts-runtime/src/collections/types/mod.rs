//! Each tracked type's own methods: its common writes, and how a rule reads it.

mod btree_map;
mod btree_set;
#[cfg(any(feature = "slab", feature = "slotmap"))]
mod handles;
#[cfg(not(contracts_no_std))]
mod hash_map;
#[cfg(not(contracts_no_std))]
mod hash_set;
#[cfg(feature = "indexmap")]
mod index_map;
mod keyed;
mod map;
mod set;
#[cfg(feature = "slab")]
mod slab;
#[cfg(feature = "slotmap")]
mod slot_map;
mod vec;
mod vec_deque;

pub use btree_map::TrackedBTreeMap;
pub use btree_set::TrackedBTreeSet;
#[cfg(not(contracts_no_std))]
pub use hash_map::TrackedHashMap;
#[cfg(not(contracts_no_std))]
pub use hash_set::TrackedHashSet;
#[cfg(feature = "indexmap")]
pub use index_map::TrackedIndexMap;
#[cfg(feature = "slab")]
pub use slab::TrackedSlab;
#[cfg(feature = "slotmap")]
pub use slot_map::TrackedSlotMap;
pub use vec::TrackedVec;
pub use vec_deque::TrackedVecDeque;

/// Methods that go through every element. `DerefMut` would serve, but advice would then name them.
macro_rules! writes_all {
    ($plain:ident: $($name:ident$([$($generics:tt)*])?($($parameter:ident: $type:ty),*) $(-> $output:ty)? $(where [$($bounds:tt)*])?;)*) => {$(
        #[doc = concat!("As [`", stringify!($plain), "::", stringify!($name), "`]. It counts as a write to every element.")]
        pub fn $name$(<$($generics)*>)?(&mut self, $($parameter: $type),*) $(-> $output)? $(where $($bounds)*)? {
            self.all_mut().$name($($parameter),*)
        }
    )*};
}

/// Methods that lend out every element, of which the caller may write few.
macro_rules! lends_all {
    ($cause:ident, $plain:ident: $($name:ident() -> $output:ty;)*) => {$(
        #[doc = concat!("As [`", stringify!($plain), "::", stringify!($name), "`]. It counts as a write to every element.")]
        #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
        pub fn $name(&mut self) -> $output {
            self.lend_all($crate::contract::cost::Cause::$cause).$name()
        }
    )*};
}

/// Conversion to the plain container, and comparison with it.
macro_rules! converts {
    ([$($parameters:tt)*] $tracked:ty, $plain:ty) => {
        impl<$($parameters)*> From<$tracked> for $plain {
            fn from(tracked: $tracked) -> Self {
                tracked.into_inner()
            }
        }

        impl<$($parameters)*> PartialEq<$plain> for $tracked where $plain: PartialEq {
            fn eq(&self, other: &$plain) -> bool {
                self.plain() == other
            }
        }
    };
}

/// Methods that `Deref` gives too, for where they are named by a path.
macro_rules! reads {
    ($plain:ident: $($name:ident() -> $output:ty;)*) => {$(
        #[doc = concat!("As [`", stringify!($plain), "::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&self) -> $output {
            self.plain().$name()
        }
    )*};
}

/// `IntoIterator` for references. One impl for all would send the compiler round in circles wherever
/// it meets a reference to a type that it does not know yet.
macro_rules! iterates {
    ([$($parameters:tt)*] $tracked:ty, $shared:ty $(, $unique:ty)?) => {
        impl<'a, $($parameters)*> IntoIterator for &'a $tracked {
            type Item = <$shared as Iterator>::Item;
            type IntoIter = $shared;

            fn into_iter(self) -> $shared {
                self.plain().iter()
            }
        }

        $crate::collections::types::iterates!(@unique [$($parameters)*] $tracked $(, $unique)?);
    };
    (@unique $parameters:tt $tracked:ty) => {};
    (@unique [$($parameters:tt)*] $tracked:ty, $unique:ty) => {
        /// Counts as a write to every element.
        impl<'a, $($parameters)*> IntoIterator for &'a mut $tracked {
            type Item = <$unique as Iterator>::Item;
            type IntoIter = $unique;

            fn into_iter(self) -> $unique {
                self.all_mut().iter_mut()
            }
        }
    };
}

use {converts, iterates, lends_all, reads, writes_all};
