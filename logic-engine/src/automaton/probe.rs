//! What a check needs at hand to decide most terms without a look at their state.

use super::{Mark, Shortcut, StateId};
use crate::term::{Cell, Functor, Tag};

/// Equal to no term.
const NOTHING: Cell = Functor::LIST.header();

/// A set of the kinds of cell that can be told apart by their tag and sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub const VAR: Self = Self::of(Tag::Ref);
    pub const INT: Self = Self::of(Tag::Int).or(Self::of(Tag::Wide));
    pub const FLOAT: Self = Self::of(Tag::Float);
    pub const ATOM: Self = Self::of(Tag::Atom);
    pub const STRUCT: Self = Self::of(Tag::Struct);
    pub const NUMBER: Self = Self::INT.or(Self::FLOAT);
    pub const ATOMIC: Self = Self::NUMBER.or(Self::ATOM);
    pub const NONVAR: Self = Self::ATOMIC.or(Self::STRUCT);
    pub const ALL: Self = Self::NONVAR.or(Self::VAR);
    pub(crate) const SMALL_NATURAL: Self = Self(1 << (2 * Tag::Int as u16));

    const fn of(tag: Tag) -> Self {
        Self(0b11 << (2 * tag as u16))
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub(crate) fn has(self, cell: Cell) -> bool {
        u32::from(self.0) >> (cell.bits().rotate_left(1) & 15) & 1 != 0
    }

    pub(crate) fn includes(self, other: Self) -> bool {
        self.or(other) == self
    }
}

/// The cells that have certain bits: a test of one comparison.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    mask: u64,
    wanted: u64,
}

impl Bits {
    const TAG: u64 = 0b111;
    const SIGN: u64 = 1 << 63;

    fn only(cell: Cell) -> Self {
        Self {
            mask: u64::MAX,
            wanted: cell.bits(),
        }
    }

    #[inline(always)]
    pub fn has(self, cell: Cell) -> bool {
        cell.bits() & self.mask == self.wanted
    }
}

/// A state, applied to one argument of a goal or a structure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    /// Counted from 0.
    pub argument: u32,
    pub state: StateId,
    /// The likeliest of the cells that are accepted without a look at what they point to.
    pub usual: Bits,
    /// The first few constants that are accepted.
    constants: [Cell; 3],
    /// Every cell of these kinds is accepted.
    pub accepted: Kinds,
    /// No cell of another kind is.
    pub possible: Kinds,
    pub mark: Mark,
    /// A position in `Automaton::shortcuts`.
    pub first_shortcut: u32,
}

impl Probe {
    pub(crate) fn new(
        state: StateId,
        accepted: Kinds,
        possible: Kinds,
        constants: &[Cell],
    ) -> Self {
        let tagged = |tag: Tag, also| Bits {
            mask: Bits::TAG | also,
            wanted: tag as u64,
        };
        let usual = match constants {
            _ if accepted == Kinds::ALL => Bits { mask: 0, wanted: 0 },
            _ if accepted.includes(Kinds::INT) => tagged(Tag::Int, 0),
            _ if accepted.includes(Kinds::SMALL_NATURAL) => tagged(Tag::Int, Bits::SIGN),
            _ if accepted.includes(Kinds::ATOM) => tagged(Tag::Atom, 0),
            // With several, a branch on one of them would often be mispredicted.
            [only] => Bits::only(*only),
            _ => Bits::only(NOTHING),
        };
        let constants =
            std::array::from_fn(|index| constants.get(index).copied().unwrap_or(NOTHING));
        Self {
            argument: 0,
            state,
            usual,
            constants,
            accepted,
            possible,
            mark: Mark::NEVER,
            first_shortcut: Shortcut::NONE,
        }
    }

    /// Whether deciding may take a look inside a structure.
    #[inline]
    pub fn descends(&self) -> bool {
        self.possible.includes(Kinds::STRUCT) && !self.accepted.includes(Kinds::STRUCT)
    }

    /// Whether a dereferenced term is accepted on its cell alone.
    #[inline(always)]
    pub fn accepts_outright(&self, term: Cell) -> bool {
        // Comparisons would become branches, which the data would make unpredictable.
        let [first, second, third] = self.constants.map(|constant| constant.bits() ^ term.bits());
        first.min(second).min(third) == 0 || self.accepted.has(term)
    }

    #[inline(always)]
    pub fn accepts_variables(&self) -> bool {
        self.accepted.has(Cell::pointer(Tag::Ref, 0))
    }

    /// The verdict on a dereferenced term, if its cell alone gives it.
    #[inline(always)]
    pub fn verdict_on_top(&self, term: Cell) -> Option<bool> {
        if self.usual.has(term) || self.accepts_outright(term) {
            return Some(true);
        }
        (!self.possible.has(term)).then_some(false)
    }
}
