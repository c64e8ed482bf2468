//! To a regtype, a [`TrackedVec`] is a `Vec`. What it remembers behind `&` changes no element.

use super::TrackedVec;
use crate::regtype::derived::{Derived, Immutable};
use crate::regtype::heap_size::HeapSize;
use crate::regtype::lend::{Lendable, Listing, Reach};
use crate::regtype::like::Like;
use crate::regtype::model::Models;
use crate::regtype::through::Through;

#[diagnostic::do_not_recommend]
impl<T: Immutable> Immutable for TrackedVec<T> {}

#[diagnostic::do_not_recommend]
impl<T> Through for TrackedVec<T> {
    type Target = [T];

    #[inline(always)]
    fn target(&self) -> &[T] {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Derived> Derived for TrackedVec<T> {
    const CACHED: bool = T::CACHED;

    fn constructor(&self) -> &'static str {
        self.items.constructor()
    }
}

#[diagnostic::do_not_recommend]
impl<'a, M: Models<'a, T>, T> Models<'a, TrackedVec<T>> for TrackedVec<M> {}

#[diagnostic::do_not_recommend]
impl<M, T> Like<TrackedVec<T>> for TrackedVec<M> {
    type Target = TrackedVec<T>;

    #[inline(always)]
    fn target(value: &TrackedVec<T>) -> &TrackedVec<T> {
        value
    }
}

impl<T> HeapSize for TrackedVec<T> {
    #[inline(always)]
    fn bytes_behind(&self, pointers: u8) -> usize {
        self.items.bytes_behind(pointers)
    }
}

impl<T: Lendable> Lendable for TrackedVec<T> {
    const HAS_PLAIN_NODES: bool = true;

    #[inline]
    fn list(&self, reach: Reach, listing: &mut Listing) {
        self.items.list(reach, listing);
    }
}
