//! To a regtype, a tracked container is the plain one. What it remembers behind `&` changes no element.

use super::TrackedContainer;
use crate::regtype::derived::{Derived, Immutable};
use crate::regtype::heap_size::HeapSize;
use crate::regtype::lend::{Lendable, Listing, Reach};
use crate::regtype::like::Like;
use crate::regtype::model::Models;
use crate::regtype::through::Through;

#[diagnostic::do_not_recommend]
impl<C: Immutable, N> Immutable for TrackedContainer<C, N> {}

#[diagnostic::do_not_recommend]
impl<C: Through, N> Through for TrackedContainer<C, N> {
    type Target = C::Target;

    fn target(&self) -> &C::Target {
        self.plain.target()
    }
}

#[diagnostic::do_not_recommend]
impl<C: Derived, N> Derived for TrackedContainer<C, N> {
    const CACHED: bool = C::CACHED;

    fn constructor(&self) -> &'static str {
        self.plain.constructor()
    }
}

#[diagnostic::do_not_recommend]
impl<'a, M: Models<'a, C>, C, O, N> Models<'a, TrackedContainer<C, N>> for TrackedContainer<M, O> {}

#[diagnostic::do_not_recommend]
impl<M, C, O, N> Like<TrackedContainer<C, N>> for TrackedContainer<M, O> {
    type Target = TrackedContainer<C, N>;

    fn target(value: &Self::Target) -> &Self::Target {
        value
    }
}

impl<C: HeapSize, N> HeapSize for TrackedContainer<C, N> {
    fn bytes_behind(&self, pointers: u8) -> usize {
        self.plain.bytes_behind(pointers)
    }
}

impl<C: Lendable, N> Lendable for TrackedContainer<C, N> {
    const HAS_PLAIN_NODES: bool = C::HAS_PLAIN_NODES;

    fn list(&self, reach: Reach, listing: &mut Listing) {
        self.plain.list(reach, listing);
    }
}
