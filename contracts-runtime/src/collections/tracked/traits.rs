//! The traits that a tracked container has if the plain one does.

use super::{ByHash, ByKey, ByOrder, ByPosition, Numbering, TrackedContainer};
use crate::contract::cost::Cause;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut, Index};

/// One impl for all would take in the vector, which dereferences to a slice.
macro_rules! derefs {
    ($([$($parameters:tt)*] $numbering:ty;)*) => {$(
        impl<C, $($parameters)*> Deref for TrackedContainer<C, $numbering> {
            type Target = C;

            fn deref(&self) -> &C {
                &self.plain
            }
        }

        /// Counts as a write to every key.
        impl<C, $($parameters)*> DerefMut for TrackedContainer<C, $numbering> {
            #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
            fn deref_mut(&mut self) -> &mut C {
                self.lend_all(Cause::PlainBorrow)
            }
        }
    )*};
}

derefs! {
    [K] ByHash<K>;
    [K] ByOrder<K>;
    [K, const FORM: u8] ByKey<K, FORM>;
    [] ByPosition;
}

impl<C: Index<I>, I, N> Index<I> for TrackedContainer<C, N> {
    type Output = C::Output;

    #[inline]
    fn index(&self, index: I) -> &C::Output {
        &self.plain[index]
    }
}

impl<C, N: Numbering> From<C> for TrackedContainer<C, N> {
    fn from(plain: C) -> Self {
        Self::unwatched(plain)
    }
}

impl<C: Default, N: Numbering> Default for TrackedContainer<C, N> {
    fn default() -> Self {
        Self::unwatched(C::default())
    }
}

/// A clone remembers nothing.
impl<C: Clone, N: Numbering> Clone for TrackedContainer<C, N> {
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    fn clone(&self) -> Self {
        self.cloned(self.plain.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.all_mut().clone_from(&source.plain);
    }
}

impl<C: Hash, N> Hash for TrackedContainer<C, N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.plain.hash(state);
    }
}

impl<C: PartialEq<D>, D, N> PartialEq<TrackedContainer<D, N>> for TrackedContainer<C, N> {
    fn eq(&self, other: &TrackedContainer<D, N>) -> bool {
        self.plain == other.plain
    }
}

impl<C: Eq, N> Eq for TrackedContainer<C, N> {}

impl<C: PartialOrd, N> PartialOrd for TrackedContainer<C, N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.plain.partial_cmp(&other.plain)
    }
}

impl<C: Ord, N> Ord for TrackedContainer<C, N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.plain.cmp(&other.plain)
    }
}

impl<C: FromIterator<T>, T, N: Numbering> FromIterator<T> for TrackedContainer<C, N> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::unwatched(C::from_iter(items))
    }
}

impl<C: IntoIterator, N> IntoIterator for TrackedContainer<C, N> {
    type Item = C::Item;
    type IntoIter = C::IntoIter;

    fn into_iter(self) -> C::IntoIter {
        self.plain.into_iter()
    }
}

#[cfg(feature = "serde")]
impl<C: serde::Serialize, N> serde::Serialize for TrackedContainer<C, N> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.plain.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, C: serde::Deserialize<'de>, N: Numbering> serde::Deserialize<'de>
    for TrackedContainer<C, N>
{
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        C::deserialize(deserializer).map(Self::unwatched)
    }
}
