//! Where the machine tells the assertion checker what it is doing.

use std::ops::Range;

use super::{Machine, Outcome, Relocation};
use crate::term::Cell;

impl Machine {
    /// Checks a call, whose arguments are the first `arity` registers. A status, which may be any term,
    /// is handed to `check_success` for each solution.
    #[inline(always)]
    pub(super) fn check_calls(&mut self, _wrapper: u32, _arity: usize) -> Outcome<Option<Cell>> {
        Ok(None)
    }

    /// Checks a solution of the call whose arguments are `self.stack[args]`.
    #[inline(always)]
    pub(super) fn check_success(
        &mut self,
        _wrapper: u32,
        _status: Cell,
        _args: Range<usize>,
    ) -> Outcome<()> {
        Ok(())
    }

    /// The heap and the trail are about to be cut back to these lengths.
    #[inline(always)]
    pub(super) fn before_undo(&mut self, _heap: usize, _trail: usize) {}

    /// `setarg/3` is about to change the cell at this address.
    #[inline(always)]
    pub(crate) fn before_overwrite(&mut self, _address: usize) {}

    /// A collection has moved cells and shortened the trail.
    pub(super) fn after_collect(&mut self, _relocation: &Relocation) {}
}
