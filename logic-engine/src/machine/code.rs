//! The instruction set, and pointers into compiled code.

use std::cmp::Ordering;
use std::ptr;

use hashbrown::HashMap;

use super::{Builtin, Foreign};
use crate::arithmetic::{Binary, Unary};
use crate::database::{ClauseId, Key, PredId};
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

/// One step of the machine. A test that does not pass jumps `otherwise` instructions ahead.
#[repr(u8)]
pub(crate) enum Instr {
    // Matching.
    GetConstant {
        reg: Reg,
        value: Cell,
    },
    GetValue {
        left: Reg,
        right: Reg,
    },
    Get1(Shape),
    Get2(Shape),
    Get3(Shape),
    Get4(Shape),
    Get5(Shape),
    Get6(Shape),
    /// As `Get2`, where only the second argument is fresh: the usual way to extend a list.
    GetOpenPair(Shape),
    /// As `Get1` and the rest, where every argument is fresh.
    Unpack1(Shape),
    Unpack2(Shape),
    Unpack3(Shape),
    Unpack4(Shape),
    Unpack5(Shape),
    Unpack6(Shape),
    /// Matches a structure too wide for a `Shape`, to be taken apart by `GetArgument`.
    GetWide {
        reg: Reg,
        functor: Functor,
    },
    GetArgument {
        to: Reg,
        from: Reg,
        index: u32,
    },

    // Building.
    PutVariable {
        to: Reg,
    },
    PutConstant {
        to: Reg,
        value: Cell,
    },
    PutBoxed {
        to: Reg,
        tag: Tag,
        bits: u64,
    },
    Put1(Shape),
    Put2(Shape),
    Put3(Shape),
    Put4(Shape),
    Put5(Shape),
    Put6(Shape),
    /// As `Put1` and the rest, where no argument is fresh.
    Pack1(Shape),
    Pack2(Shape),
    Pack3(Shape),
    Pack4(Shape),
    Pack5(Shape),
    Pack6(Shape),
    PutWide {
        to: Reg,
        functor: Functor,
        args: Box<[Reg]>,
    },

    // Registers and frames.
    Move(Copies<7>),
    /// Makes a frame of `size` slots, then acts as `Save`.
    Allocate {
        size: u16,
        saves: Copies<6>,
    },
    Save(Copies<6>),
    Load(Copies<7>),

    // Calls. The instruction before every return address says which slots are live there.
    Call {
        live: Live,
        pred: PredId,
        moves: Copies<4>,
    },
    /// Calls a control construct that was compiled as a subroutine of its clause.
    CallLocal {
        live: Live,
        target: Offset,
    },
    /// Never run: it stands before a return address that follows no call.
    ReturnPoint(Live),
    Execute {
        pred: PredId,
        moves: Copies<4>,
    },
    DeallocateExecute {
        pred: PredId,
        moves: Copies<4>,
    },
    Proceed,
    DeallocateProceed,

    // Choice.
    Switch {
        reg: Reg,
        table: Box<SwitchTable>,
    },
    Try {
        arity: u16,
        clause: Code,
    },
    Retry {
        clause: Code,
    },
    Trust {
        clause: Code,
    },
    /// Opens a disjunction, saving `saved` registers. `level` gets the level that cuts it.
    TryElse {
        saved: u16,
        level: Reg,
        has_frame: bool,
        otherwise: Offset,
    },
    TrustElse,
    /// The alternative of a choice point that has none left.
    Discard,
    Fail,
    /// A cut before the clause's first call.
    NeckCut,
    ClauseLevel {
        to: Reg,
    },
    CurrentLevel {
        to: Reg,
    },
    Cut {
        level: Reg,
    },
    SoftCut {
        level: Reg,
    },

    // Arithmetic.
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Quotient(Operands),
    Modulo(Operands),
    Apply2(Operands, Binary),
    Apply1 {
        to: Reg,
        from: Reg,
        apply: Unary,
    },
    Evaluate {
        to: Reg,
        from: Reg,
    },

    // Tests and other built-ins that need no call.
    CompareNumbers {
        orders: Orders,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    CompareTerms {
        orders: Orders,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    Identical {
        wanted: bool,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    Unifiable {
        wanted: bool,
        left: Reg,
        right: Reg,
        otherwise: Offset,
    },
    HasTag {
        tags: Tags,
        reg: Reg,
        otherwise: Offset,
    },
    /// `compare/3` into a new variable.
    Order(Operands),
    /// `arg/3` into a new variable.
    Argument(Operands),
    Inline {
        args: [Reg; 3],
        functor: Functor,
        run: Builtin,
    },

    // Whole predicates.
    /// Prepares a predicate's code on its first call since it changed.
    Prepare(PredId),
    Builtin {
        functor: Functor,
        run: Builtin,
    },
    RetryBuiltin,
    Foreign {
        arity: u16,
        pred: PredId,
        run: Foreign,
    },
    /// Tries a predicate's clauses through the database's own index.
    Clauses(PredId),
    RetryClauses,
    /// Runs a clause from its stored term.
    Interpret(ClauseId),
    /// `call/N`, with `extra` arguments after the goal.
    CallGoal {
        extra: u16,
    },
    EnterCatch,
    LeaveCatch,
    /// A wrapper's entry check. It is followed by a `ReturnPoint` and `CheckSuccess`.
    CheckCalls {
        arity: u16,
        wrapper: u32,
        pred: PredId,
    },
    CheckSuccess {
        arity: u16,
        wrapper: u32,
    },

    // The two ends of a query.
    Solved,
    Exhausted,
}

const _: () = assert!(size_of::<Instr>() == 32);

/// Instructions that stay at one address until they are dropped.
///
/// The last one never falls through, and offsets stay inside the block.
pub(crate) struct Block(Vec<Instr>);

impl Block {
    pub(crate) fn new(mut instrs: Vec<Instr>) -> Block {
        instrs.shrink_to_fit();
        Block(instrs)
    }

    pub(crate) fn first(&self) -> &Instr {
        &self.0[0]
    }

    pub(crate) fn start(&self) -> Code {
        Code(self.0.as_ptr())
    }

    /// The address past the last instruction.
    pub(crate) fn end(&self) -> Code {
        Code(self.0.as_ptr_range().end)
    }

    pub(crate) fn bytes(&self) -> usize {
        let table = match self.first() {
            Instr::Switch { table, .. } => size_of::<SwitchTable>() + table.cases.allocation_size(),
            _ => 0,
        };
        size_of_val(self.0.as_slice()) + table
    }
}

/// The address of an instruction.
///
/// The machine keeps every `Code` that it may still run inside a live [`Block`]: the database
/// drops a block only when no query is open, or after finding no address of it on the stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(*const Instr);

impl Code {
    /// # Safety
    ///
    /// The address must be inside a block that is not dropped while the result is in use.
    #[inline(always)]
    pub(super) unsafe fn fetch<'block>(self) -> &'block Instr {
        // SAFETY: the caller vouches for the block, and blocks are never changed.
        unsafe { &*self.0 }
    }

    #[inline(always)]
    pub(crate) fn skip(self, offset: Offset) -> Code {
        Code(self.0.wrapping_add(offset as usize))
    }

    pub(super) fn previous(self) -> Code {
        Code(self.0.wrapping_sub(1))
    }

    /// The address as a cell of a frame. Its alignment makes it look like an integer.
    #[inline(always)]
    pub(crate) fn to_cell(self) -> Cell {
        Cell::from_bits(self.0.expose_provenance() as u64)
    }

    #[inline(always)]
    pub(super) fn from_cell(cell: Cell) -> Code {
        Code(ptr::with_exposed_provenance(cell.bits() as usize))
    }
}

/// Code that belongs to no predicate.
pub(crate) struct Stubs(Block);

impl Stubs {
    pub(crate) fn new() -> Stubs {
        Stubs(Block::new(vec![
            Instr::ReturnPoint(Live::default()),
            Instr::Solved,
            Instr::Exhausted,
            Instr::Fail,
            Instr::Discard,
            Instr::Discard,
            Instr::RetryBuiltin,
            Instr::RetryClauses,
            Instr::CallGoal { extra: 0 },
            Instr::Proceed,
        ]))
    }

    pub(crate) fn solved(&self) -> Code {
        self.0.start().skip(1)
    }

    pub(crate) fn exhausted(&self) -> Code {
        self.0.start().skip(2)
    }

    pub(crate) fn fail(&self) -> Code {
        self.0.start().skip(3)
    }

    pub(crate) fn discard(&self) -> Code {
        self.0.start().skip(4)
    }

    /// Acts as `discard`; its address tells the choice points of `catch/3` from the rest.
    pub(crate) fn catcher(&self) -> Code {
        self.0.start().skip(5)
    }

    pub(crate) fn retry_builtin(&self) -> Code {
        self.0.start().skip(6)
    }

    pub(crate) fn retry_clauses(&self) -> Code {
        self.0.start().skip(7)
    }

    pub(crate) fn call_goal(&self) -> Code {
        self.0.start().skip(8)
    }

    pub(crate) fn proceed(&self) -> Code {
        self.0.start().skip(9)
    }
}
