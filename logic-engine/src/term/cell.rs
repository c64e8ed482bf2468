//! The machine word: three tag bits below a 61-bit payload.

use std::fmt;

use super::Atom;

/// What a [`Cell`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    /// An integer of 61 bits. The tag is zero so that cells add and compare as they are.
    Int = 0,
    /// The address of a variable, which is unbound if it refers to itself.
    Ref = 1,
    /// The address of a header, which the arguments follow. List pairs are `'.'/2`.
    Struct = 2,
    /// The address of two `Int` cells with the halves of an `f64`.
    Float = 3,
    /// The address of two `Int` cells with the halves of an `i64` too wide for `Int`.
    Wide = 4,
    Atom = 5,
    /// The first cell of a structure: a [`Functor`] below 16 bits of marks.
    Header = 6,
}

/// A term, or a reference to one on the heap.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
const MARK_SHIFT: u32 = 48;

impl Cell {
    pub(crate) const NIL: Cell = Cell::atom(Atom::NIL);

    #[inline(always)]
    pub(crate) const fn atom(atom: Atom) -> Cell {
        Cell((atom.0 as u64) << TAG_BITS | Tag::Atom as u64)
    }

    /// An integer, if it fits in a cell. [`Heap::int`](super::Heap::int) takes any.
    #[inline(always)]
    pub(crate) const fn small(value: i64) -> Option<Cell> {
        let shifted = value << TAG_BITS;
        if shifted >> TAG_BITS == value {
            Some(Cell(shifted as u64))
        } else {
            None
        }
    }

    /// A count or position, which always fits.
    #[inline(always)]
    pub(crate) const fn index(value: usize) -> Cell {
        Cell((value as u64) << TAG_BITS)
    }

    #[inline(always)]
    pub(crate) const fn pointer(tag: Tag, address: usize) -> Cell {
        Cell((address as u64) << TAG_BITS | tag as u64)
    }

    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Cell {
        Cell(bits)
    }

    #[inline(always)]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Int,
            1 => Tag::Ref,
            2 => Tag::Struct,
            3 => Tag::Float,
            4 => Tag::Wide,
            5 => Tag::Atom,
            _ => Tag::Header,
        }
    }

    #[inline(always)]
    pub(crate) const fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    /// Whether a dereferenced cell is an unbound variable.
    #[inline(always)]
    pub(crate) const fn is_var(self) -> bool {
        self.is(Tag::Ref)
    }

    /// Whether the payload is a heap address.
    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        (self.0 & TAG_MASK).wrapping_sub(Tag::Ref as u64) < 4
    }

    /// The address in a pointer, or the value given to [`Cell::index`].
    #[inline(always)]
    pub(crate) const fn address(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// The same kind of pointer, to another address.
    #[inline(always)]
    pub(crate) const fn with_address(self, address: usize) -> Cell {
        Cell((address as u64) << TAG_BITS | self.0 & TAG_MASK)
    }

    #[inline(always)]
    pub(crate) const fn as_small(self) -> Option<i64> {
        if self.is(Tag::Int) {
            Some(self.0 as i64 >> TAG_BITS)
        } else {
            None
        }
    }

    #[inline(always)]
    pub(crate) const fn as_atom(self) -> Option<Atom> {
        if self.is(Tag::Atom) {
            Some(Atom(self.address() as u32))
        } else {
            None
        }
    }

    /// The functor of a header.
    #[inline(always)]
    pub(crate) const fn functor(self) -> Functor {
        Functor(self.0 & ((1 << MARK_SHIFT) - 1))
    }

    /// The marks of a header. They are zero in a new structure or a copy, move with the
    /// structure in a collection, and mean nothing to the machine: they are the check cache's.
    #[inline(always)]
    pub(crate) const fn marks(self) -> u16 {
        (self.0 >> MARK_SHIFT) as u16
    }

    #[inline(always)]
    pub(crate) const fn with_marks(self, marks: u16) -> Cell {
        Cell(self.functor().0 | (marks as u64) << MARK_SHIFT)
    }
}

impl From<Atom> for Cell {
    fn from(atom: Atom) -> Cell {
        Cell::atom(atom)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({})", self.tag(), self.0 as i64 >> TAG_BITS)
    }
}

/// A name and an arity. Constants of this type can be used as patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Functor(u64);

impl Functor {
    const ARITY_SHIFT: u32 = TAG_BITS + Atom::BITS;
    pub(crate) const MAX_ARITY: usize = (1 << (MARK_SHIFT - Self::ARITY_SHIFT)) - 1;

    pub(crate) const LIST: Functor = Functor::new(Atom::DOT, 2);
    pub(crate) const AND: Functor = Functor::new(Atom::COMMA, 2);
    pub(crate) const OR: Functor = Functor::new(Atom::SEMICOLON, 2);
    pub(crate) const IF: Functor = Functor::new(Atom::ARROW, 2);
    pub(crate) const SOFT_IF: Functor = Functor::new(Atom::SOFT_ARROW, 2);
    pub(crate) const NOT: Functor = Functor::new(Atom::NOT, 1);
    pub(crate) const PAIR: Functor = Functor::new(Atom::MINUS, 2);
    pub(crate) const QUALIFIED: Functor = Functor::new(Atom::COLON, 2);

    /// The caller checks an arity that comes from a program against [`Self::MAX_ARITY`].
    #[inline(always)]
    pub(crate) const fn new(name: Atom, arity: usize) -> Functor {
        assert!(arity <= Self::MAX_ARITY);
        let name = (name.0 as u64) << TAG_BITS;
        Functor((arity as u64) << Self::ARITY_SHIFT | name | Tag::Header as u64)
    }

    #[inline(always)]
    pub(crate) const fn name(self) -> Atom {
        Atom((self.0 >> TAG_BITS) as u32 & ((1 << Atom::BITS) - 1))
    }

    #[inline(always)]
    pub(crate) const fn arity(self) -> usize {
        (self.0 >> Self::ARITY_SHIFT) as usize
    }

    /// Whether goals with this functor have goals as arguments, whose cuts are not local.
    #[inline]
    pub(crate) fn is_control(self) -> bool {
        matches!(self, Self::AND | Self::OR | Self::IF | Self::SOFT_IF)
    }

    /// The header of a new structure.
    #[inline(always)]
    pub(crate) const fn header(self) -> Cell {
        Cell(self.0)
    }
}

/// The value of a numeric term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Int(i64),
    Float(f64),
}
