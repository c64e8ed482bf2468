//! The traits that a `Vec` has.

use super::TrackedVec;
use crate::collections::types::iterates;
use alloc::borrow::Cow;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::{boxed::Box, rc::Rc, string::String, sync::Arc, vec::Vec};
use core::borrow::{Borrow, BorrowMut};
use core::ops::{Deref, DerefMut};
use core::slice;

impl<T> Deref for TrackedVec<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.plain()
    }
}

/// Counts as a write to every element.
impl<T> DerefMut for TrackedVec<T> {
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.as_mut_vec()
    }
}

macro_rules! lends {
    ($($shared:ident::$get:ident, $unique:ident::$get_mut:ident -> $target:ty;)*) => {$(
        impl<T> $shared<$target> for TrackedVec<T> {
            fn $get(&self) -> &$target {
                self.plain()
            }
        }

        /// Counts as a write to every element.
        impl<T> $unique<$target> for TrackedVec<T> {
            #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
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

macro_rules! equalities {
    ($([$($parameters:tt)*] $left:ty, $right:ty;)*) => {$(
        impl<T: PartialEq<U>, U, $($parameters)*> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

equalities! {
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

macro_rules! sources {
    ($([$($parameters:tt)*] $source:ty => $element:ty;)*) => {$(
        impl<$($parameters)*> From<$source> for TrackedVec<$element> {
            fn from(source: $source) -> Self {
                Self::unwatched(source.into())
            }
        }
    )*};
}

sources! {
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
            fn from(source: TrackedVec<T>) -> Self {
                source.into_inner().into()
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
        source
            .into_inner()
            .try_into()
            .map_err(TrackedVec::unwatched)
    }
}

iterates!([T] TrackedVec<T>, slice::Iter<'a, T>, slice::IterMut<'a, T>);

#[cfg(not(contracts_no_std))]
impl std::io::Write for TrackedVec<u8> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
