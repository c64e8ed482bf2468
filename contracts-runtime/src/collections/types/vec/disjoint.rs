//! `get_disjoint_mut`, which is newer than the oldest compiler that this crate supports.
#![allow(
    clippy::incompatible_msrv,
    reason = "the build script leaves this file out there"
)]

use super::TrackedVec;
use super::writes::touch;
use core::ops::{Range, RangeInclusive};
use core::slice::{GetDisjointMutError, SliceIndex};

type Parts<'a, T, I, const N: usize> =
    Result<[&'a mut <I as SliceIndex<[T]>>::Output; N], GetDisjointMutError>;

/// An index or a range. The standard library's trait for these cannot be named.
pub trait DisjointIndex<T>: SliceIndex<[T]> + Sized {
    fn pick<const N: usize>(items: &mut [T], indices: [Self; N]) -> Parts<'_, T, Self, N>;
}

macro_rules! indices {
    ($($index:ty),*) => {$(
        impl<T> DisjointIndex<T> for $index {
            fn pick<const N: usize>(items: &mut [T], indices: [Self; N]) -> Parts<'_, T, Self, N> {
                items.get_disjoint_mut(indices)
            }
        }
    )*};
}

indices!(usize, Range<usize>, RangeInclusive<usize>);

impl<T> TrackedVec<T> {
    /// As [`slice::get_disjoint_mut`].
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub fn get_disjoint_mut<I: DisjointIndex<T>, const N: usize>(
        &mut self,
        indices: [I; N],
    ) -> Parts<'_, T, I, N> {
        self.suspect_range::<I>();
        self.modify(|items, touched| {
            let first = items.as_ptr();
            Ok(I::pick(items, indices)?.map(|part| touch(first, part, touched)))
        })
    }
}
