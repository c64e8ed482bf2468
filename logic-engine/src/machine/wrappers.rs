//! The frames of calls whose solutions are checked. Each holds a status, then the arguments.

use super::checks::{check_calls, check_end, check_success, is_watched, makes_redundant};
use super::stacks::FRAME_LINKS;
use super::window::window;
use super::{Code, Machine, Outcome};
use crate::code::{Instr, Wrapper};
use crate::term::Cell;

impl Machine {
    /// Runs the entry check at `here`, and gives the bare predicate's code. If a Post is due, its
    /// solutions return to the exit check. `ARITY` is the arity, or 0 for any.
    #[inline(always)]
    pub(super) fn enter_wrapper<const ARITY: usize>(
        &mut self,
        wrapper: &Wrapper,
        here: Code,
    ) -> Outcome<Code> {
        let &Wrapper {
            arity,
            number,
            pred,
        } = wrapper;
        if let Some(status) = check_calls::<ARITY>(self, number)? {
            // SAFETY: the continuation is a return address, which keeps its block alive.
            if let Instr::CheckSuccess(caller) = unsafe { self.continuation.fetch() }
                && makes_redundant(self, status, self.status_position(caller))
            {
                self.deallocate();
            }
            let arity = if ARITY == 0 { arity.into() } else { ARITY };
            let size = 1 + arity + FRAME_LINKS;
            let end = self.extend_stack(size);
            let frame = &mut self.stack[end - size..][..size];
            frame[0] = status;
            frame[1..=arity].copy_from_slice(&self.registers[..arity]);
            frame[size - 2] = self.continuation.to_cell();
            frame[size - 1] = Cell::from_bits(self.frame as u64);
            (self.frame, self.continuation) = (end, here.skip(2));
            if is_watched(self, status) {
                self.watch();
            }
        }
        Ok(window!(self).select(self.database.bare_entry(pred)))
    }

    /// Checks a solution, drops the call's frame, and gives the code to go on with.
    #[inline(always)]
    pub(super) fn leave_wrapper(&mut self, wrapper: &Wrapper) -> Outcome<Code> {
        let mut wrapper = *wrapper;
        loop {
            check_success(self, wrapper.number, self.status_position(&wrapper))?;
            self.deallocate();
            // SAFETY: as in `enter_wrapper`.
            match unsafe { self.continuation.fetch() } {
                Instr::CheckSuccess(caller) => wrapper = *caller,
                _ => return Ok(self.continuation),
            }
        }
    }

    /// Leaves a choice point, through which the call's failure and its exceptions must pass.
    #[cold]
    #[inline(never)]
    fn watch(&mut self) {
        self.push_choice(self.stubs.watcher(), 0);
        self.clause_level = self.choices.len();
    }

    /// Backtracking has come to that choice point.
    #[cold]
    #[inline(never)]
    pub(super) fn fail_watched(&mut self) -> Outcome<Code> {
        self.end_watched(None).map(|()| self.stubs.fail())
    }

    /// Checks how the call of the current frame has ended: with this exception, or by failure.
    pub(super) fn end_watched(&mut self, ball: Option<Cell>) -> Outcome<()> {
        self.pop_choice();
        // SAFETY: as in `enter_wrapper`.
        let &Instr::CheckSuccess(wrapper) = (unsafe { self.continuation.fetch() }) else {
            unreachable!("a watched call returns to its exit check");
        };
        check_end(self, wrapper.number, self.status_position(&wrapper), ball)
    }

    #[inline(always)]
    fn status_position(&self, wrapper: &Wrapper) -> usize {
        self.frame - FRAME_LINKS - usize::from(wrapper.arity) - 1
    }
}
