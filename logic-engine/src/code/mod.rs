//! Compiled code, and pointers into it.

mod ids;
mod instr;
mod key;
mod operands;

use std::ptr;

pub(crate) use ids::{BuiltinId, ClauseId, PredId};
pub(crate) use instr::Instr;
pub(crate) use key::Key;
pub(crate) use operands::{
    Copies, Live, Offset, Operands, Orders, Reg, Shape, SwitchTable, Tags, Wrapper,
};

use crate::term::Cell;

pub(crate) const MAX_PREDICATE_ARITY: usize = 1024;

/// Every value of a `Reg` is an index, so the interpreter needs no bounds check.
pub(crate) type Registers = [Cell; 1 << Reg::BITS];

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
    pub(crate) unsafe fn fetch<'block>(self) -> &'block Instr {
        // SAFETY: the caller vouches for the block, and blocks are never changed.
        unsafe { &*self.0 }
    }

    #[inline(always)]
    pub(crate) fn skip(self, offset: Offset) -> Code {
        Code(self.0.wrapping_add(offset as usize))
    }

    pub(crate) fn previous(self) -> Code {
        Code(self.0.wrapping_sub(1))
    }

    /// The address as a cell of a frame. Its alignment makes it look like an integer.
    #[inline(always)]
    pub(crate) fn to_cell(self) -> Cell {
        Cell::from_bits(self.0.expose_provenance() as u64)
    }

    #[inline(always)]
    pub(crate) fn from_cell(cell: Cell) -> Code {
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
            Instr::CheckFailure,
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

    pub(crate) fn watcher(&self) -> Code {
        self.0.start().skip(9)
    }
}
