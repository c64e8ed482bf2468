//! What indexes tell terms apart by.

use crate::term::{Cell, Functor, Tag};

/// A summary of a term's principal functor. Terms with different keys, neither `ANY`, cannot unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64);

impl Key {
    /// The key of a variable.
    pub(crate) const ANY: Key = Key(Tag::Ref as u64);
    /// The key of no term.
    pub(crate) const NONE: Key = Key(u64::MAX);

    /// The key of a dereferenced term, on a heap or in a stored term.
    #[inline(always)]
    pub(crate) fn of(cells: &[Cell], term: Cell) -> Key {
        if term.is(Tag::Struct) {
            Key::of_functor(cells[term.address()].functor())
        } else if term.is_var() {
            Key::ANY
        } else if term.is_pointer() {
            let halves = cells[term.address()].bits() << 26 ^ cells[term.address() + 1].bits();
            Key(halves | Tag::Float as u64)
        } else {
            Key::of_constant(term)
        }
    }

    #[inline(always)]
    pub(crate) fn of_functor(functor: Functor) -> Key {
        Key(functor.header().bits())
    }

    /// The key of an atom or a small integer. Any other cell gets a key that none of those has.
    #[inline(always)]
    pub(crate) fn of_constant(constant: Cell) -> Key {
        Key(constant.bits())
    }

    pub(crate) fn is_structure(self) -> bool {
        Cell::from_bits(self.0).is(Tag::Header)
    }

    pub(crate) fn is_boxed(self) -> bool {
        Cell::from_bits(self.0).is(Tag::Float)
    }
}
