//! What instructions carry.

use std::cmp::Ordering;

use hashbrown::HashMap;

use super::{Code, Instr, Key, PredId};
use crate::term::{Cell, Functor, Tag};

/// An index into the register file: arguments first, then temporaries, then pooled constants.
pub(crate) type Reg = u16;

/// A forward distance in instructions, within one block.
pub(crate) type Offset = u32;

/// A structure to match or build in one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) functor: Functor,
    /// The term to match, or where to put the one built.
    pub(crate) reg: Reg,
    /// Bit `i` is set if `args[i]` receives argument `i`, and clear if it supplies it.
    pub(crate) fresh: u8,
    pub(crate) args: [Reg; Shape::MAX_ARITY],
}

impl Shape {
    pub(crate) const MAX_ARITY: usize = 6;

    /// The instruction that matches this shape.
    pub(crate) fn get(self) -> Instr {
        use Instr::*;
        let arity = self.functor.arity();
        match (arity, self.fresh) {
            (2, 0b10) => GetOpenPair(self),
            _ if self.fresh.count_ones() as usize == arity => {
                [Unpack1, Unpack2, Unpack3, Unpack4, Unpack5, Unpack6][arity - 1](self)
            }
            _ => [Get1, Get2, Get3, Get4, Get5, Get6][arity - 1](self),
        }
    }

    /// The instruction that builds this shape.
    pub(crate) fn put(self) -> Instr {
        use Instr::*;
        let by_arity = match self.fresh {
            0 => [Pack1, Pack2, Pack3, Pack4, Pack5, Pack6],
            _ => [Put1, Put2, Put3, Put4, Put5, Put6],
        };
        by_arity[self.functor.arity() - 1](self)
    }
}

/// Up to `N` copies `[to, from]`, made in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Copies<const N: usize> {
    pub(crate) count: u16,
    pub(crate) pairs: [[u16; 2]; N],
}

impl<const N: usize> Copies<N> {
    pub(crate) fn new(pairs: &[[u16; 2]]) -> Self {
        let mut copies = Self {
            count: pairs.len() as u16,
            pairs: [[0; 2]; N],
        };
        copies.pairs[..pairs.len()].copy_from_slice(pairs);
        copies
    }

    #[inline(always)]
    pub(crate) fn for_each(&self, mut copy: impl FnMut(usize, usize)) {
        for (index, &[to, from]) in self.pairs.iter().enumerate() {
            if index == usize::from(self.count) {
                break;
            }
            copy(to.into(), from.into());
        }
    }
}

/// The slots of a frame that are still needed when a call returns.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Live {
    /// How many slots have been written.
    pub(crate) written: u16,
    /// Which of the first 32 will not be read again.
    pub(crate) dead: [u16; 2],
}

impl Live {
    pub(crate) fn kill(&mut self, slot: u16) {
        if let Some(word) = self.dead.get_mut(usize::from(slot / 16)) {
            *word |= 1 << (slot % 16);
        }
    }

    pub(crate) fn slots(self) -> impl Iterator<Item = usize> {
        let is_live = move |slot: &usize| {
            self.dead
                .get(slot / 16)
                .is_none_or(|word| word >> (slot % 16) & 1 == 0)
        };
        (0..usize::from(self.written)).filter(is_live)
    }
}

/// The outcomes of a comparison that let a test pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orders(u8);

impl Orders {
    pub(crate) const LESS: Orders = Orders(0b001);
    pub(crate) const EQUAL: Orders = Orders(0b010);
    pub(crate) const GREATER: Orders = Orders(0b100);

    pub(crate) const fn complement(self) -> Orders {
        Orders(self.0 ^ 0b111)
    }

    /// The same with the operands exchanged.
    pub(crate) const fn mirrored(self) -> Orders {
        Orders(self.0.reverse_bits() >> 5)
    }

    pub(crate) const fn overlaps(self, other: Orders) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub(crate) fn contains(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }
}

/// The tags that let a type test pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tags(u8);

impl Tags {
    pub(crate) fn of(tags: &[Tag]) -> Tags {
        Tags(tags.iter().map(|&tag| 1 << tag as u8).sum())
    }

    pub(crate) fn complement(self) -> Tags {
        Tags(!self.0)
    }

    #[inline(always)]
    pub(crate) fn contains(self, cell: Cell) -> bool {
        self.0 >> (cell.bits() & 7) & 1 != 0
    }
}

/// Where each principal functor of the indexed argument leads.
pub(crate) struct SwitchTable {
    pub(crate) cases: HashMap<Key, Code>,
    pub(crate) unbound: Code,
    pub(crate) other: Code,
}

/// The registers of an arithmetic operation. Its operands may be unevaluated terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operands {
    pub(crate) to: Reg,
    pub(crate) left: Reg,
    pub(crate) right: Reg,
}

/// The checks around a predicate that has assertions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wrapper {
    pub(crate) arity: u16,
    /// What the assertion checker knows it by.
    pub(crate) number: u32,
    pub(crate) pred: PredId,
}
