//! What generated code hands to the linker, so that a profile also knows what never ran.

use crate::contract::descriptor::Contract;
use crate::contract::usage::Seen;

/// A file, a line and a text, with a unit separator after each of the first two.
pub(super) struct Place(pub &'static str);

/// A contract that is somewhere in the program.
pub struct Declared {
    pub(super) contract: &'static Contract,
    pub(super) place: Place,
}

inventory::collect!(Declared);

impl Declared {
    /// See [`Place`].
    pub const fn new(contract: &'static Contract, place: &'static str) -> Self {
        let place = Place(place);
        Declared { contract, place }
    }
}

/// The `calls` of a case, or the left side of a `->`.
pub struct Premise {
    pub(super) contract: &'static Contract,
    pub(super) place: Place,
    pub(super) has_held: Seen,
}

inventory::collect!(&'static Premise);

impl Premise {
    /// See [`Place`].
    pub const fn new(contract: &'static Contract, place: &'static str) -> Self {
        Premise {
            contract,
            place: Place(place),
            has_held: Seen::new(),
        }
    }

    /// Passes on its verdict.
    #[inline]
    pub fn note(&self, holds: bool) -> bool {
        if holds {
            self.has_held.set();
        }
        holds
    }
}
