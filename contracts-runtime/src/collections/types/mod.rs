//! Each tracked type's own methods: its common writes, and how a rule reads it.

mod btree_map;
#[cfg(not(contracts_no_std))]
mod hash_map;
mod map;
mod vec;

pub use btree_map::TrackedBTreeMap;
#[cfg(not(contracts_no_std))]
pub use hash_map::TrackedHashMap;
pub use vec::TrackedVec;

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

use {iterates, reads};
