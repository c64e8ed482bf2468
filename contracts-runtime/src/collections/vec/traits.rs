//! The traits that a `Vec` has.

use super::TrackedVec;
use alloc::borrow::Cow;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::{boxed::Box, rc::Rc, string::String, sync::Arc, vec::Vec};
use core::borrow::{Borrow, BorrowMut};
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut, Index};
use core::slice::{self, SliceIndex};

impl<T> Deref for TrackedVec<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

/// Counts as a write to every element.
impl<T> DerefMut for TrackedVec<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.as_mut_vec()
    }
}

impl<T, I: SliceIndex<[T]>> Index<I> for TrackedVec<T> {
    type Output = I::Output;

    #[inline(always)]
    fn index(&self, index: I) -> &I::Output {
        &self.items[index]
    }
}

macro_rules! lends {
    ($($shared:ident::$get:ident, $unique:ident::$get_mut:ident -> $target:ty;)*) => {$(
        impl<T> $shared<$target> for TrackedVec<T> {
            #[inline]
            fn $get(&self) -> &$target {
                &self.items
            }
        }

        /// Counts as a write to every element.
        impl<T> $unique<$target> for TrackedVec<T> {
            #[inline]
            fn $get_mut(&mut self) -> &mut $target {
                self.as_mut_vec()
            }
        }
    )*};
}

lends! {
    AsRef::as_ref, AsMut::as_mut -> [T];
    AsRef::as_ref, AsMut::as_mut -> Vec<T>;
    Borrow::borrow, BorrowMut::borrow_mut -> [T];
}

impl<T> Default for TrackedVec<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

/// A clone remembers nothing.
impl<T: Clone> Clone for TrackedVec<T> {
    fn clone(&self) -> Self {
        self.items.clone().into()
    }

    fn clone_from(&mut self, source: &Self) {
        self.as_mut_vec().clone_from(&source.items);
    }
}

impl<T: fmt::Debug> fmt::Debug for TrackedVec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}

impl<T: Hash> Hash for TrackedVec<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.items.hash(state);
    }
}

macro_rules! equalities {
    ($([$($parameters:tt)*] $left:ty, $right:ty;)*) => {$(
        impl<T: PartialEq<U>, U, $($parameters)*> PartialEq<$right> for $left {
            #[inline]
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

equalities! {
    [] TrackedVec<T>, TrackedVec<U>;
    [] TrackedVec<T>, Vec<U>;
    [] TrackedVec<T>, [U];
    [] TrackedVec<T>, &[U];
    [] TrackedVec<T>, &mut [U];
    [const N: usize] TrackedVec<T>, [U; N];
    [const N: usize] TrackedVec<T>, &[U; N];
    [] Vec<T>, TrackedVec<U>;
    [] [T], TrackedVec<U>;
    [] &[T], TrackedVec<U>;
    [] &mut [T], TrackedVec<U>;
}

impl<T: Eq> Eq for TrackedVec<T> {}

impl<T: PartialOrd> PartialOrd for TrackedVec<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.items.partial_cmp(&other.items)
    }
}

impl<T: Ord> Ord for TrackedVec<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.items.cmp(&other.items)
    }
}

macro_rules! sources {
    ($([$($parameters:tt)*] $source:ty => $element:ty;)*) => {$(
        impl<$($parameters)*> From<$source> for TrackedVec<$element> {
            #[inline]
            fn from(source: $source) -> Self {
                Self::unwatched(source.into())
            }
        }
    )*};
}

sources! {
    [T] Vec<T> => T;
    [T] Box<[T]> => T;
    [T] VecDeque<T> => T;
    [T] BinaryHeap<T> => T;
    [T, const N: usize] [T; N] => T;
    [T: Clone] &[T] => T;
    [T: Clone] &mut [T] => T;
    [T: Clone] Cow<'_, [T]> => T;
    [T: Clone, const N: usize] &[T; N] => T;
    [T: Clone, const N: usize] &mut [T; N] => T;
    [] &str => u8;
    [] String => u8;
}

macro_rules! targets {
    ($([$($bound:tt)*] $target:ty;)*) => {$(
        impl<T: $($bound)*> From<TrackedVec<T>> for $target {
            #[inline]
            fn from(source: TrackedVec<T>) -> Self {
                source.items.into()
            }
        }
    )*};
}

targets! {
    [] Vec<T>;
    [] Box<[T]>;
    [] Rc<[T]>;
    [] Arc<[T]>;
    [] VecDeque<T>;
    [Ord] BinaryHeap<T>;
    [Clone] Cow<'_, [T]>;
}

impl<T, const N: usize> TryFrom<TrackedVec<T>> for [T; N] {
    type Error = TrackedVec<T>;

    fn try_from(source: TrackedVec<T>) -> Result<Self, TrackedVec<T>> {
        source.items.try_into().map_err(TrackedVec::unwatched)
    }
}

impl<T> FromIterator<T> for TrackedVec<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::unwatched(Vec::from_iter(items))
    }
}

impl<T> IntoIterator for TrackedVec<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a TrackedVec<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut TrackedVec<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for TrackedVec<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.items.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for TrackedVec<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::unwatched)
    }
}
