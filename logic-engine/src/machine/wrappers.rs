//! The frames of calls whose solutions are checked. Each holds a status, then the arguments.

use super::code::Instr;
use super::stacks::FRAME_LINKS;
use super::{Code, Machine, Outcome};
use crate::assertions::{check_calls, check_success, makes_redundant};

impl Machine {
    /// Checks a call, and if a Post is due makes its solutions return to `exit`.
    #[inline(always)]
    pub(super) fn enter_wrapper(&mut self, wrapper: u32, arity: u16, exit: Code) -> Outcome<()> {
        type Enter = fn(&mut Machine, u32, u16, Code) -> Outcome<()>;
        static BY_ARITY: [Enter; 9] = [
            Machine::enter::<0>,
            Machine::enter::<1>,
            Machine::enter::<2>,
            Machine::enter::<3>,
            Machine::enter::<4>,
            Machine::enter::<5>,
            Machine::enter::<6>,
            Machine::enter::<7>,
            Machine::enter::<8>,
        ];
        BY_ARITY.get(usize::from(arity)).unwrap_or(&BY_ARITY[0])(self, wrapper, arity, exit)
    }

    /// `ARITY` is the arity, or 0 for any.
    fn enter<const ARITY: usize>(&mut self, wrapper: u32, arity: u16, exit: Code) -> Outcome<()> {
        let Some(status) = check_calls::<ARITY>(self, wrapper)? else {
            return Ok(());
        };
        // SAFETY: the continuation is a return address, which keeps its block alive.
        if let &Instr::CheckSuccess { arity, .. } = unsafe { self.continuation.fetch() }
            && makes_redundant(self, status, self.status_position(arity))
        {
            self.deallocate();
        }
        let arity = if ARITY == 0 { arity.into() } else { ARITY };
        self.allocate(1 + arity);
        let start = self.frame - FRAME_LINKS - arity - 1;
        let slots = &mut self.stack[start..=start + arity];
        slots[0] = status;
        slots[1..].copy_from_slice(&self.registers[..arity]);
        self.continuation = exit;
        Ok(())
    }

    /// Checks a solution, and drops the call's frame.
    #[inline(always)]
    pub(super) fn leave_wrapper(&mut self, wrapper: u32, arity: u16) -> Outcome<()> {
        check_success(self, wrapper, self.status_position(arity))?;
        self.deallocate();
        Ok(())
    }

    #[inline(always)]
    fn status_position(&self, arity: u16) -> usize {
        self.frame - FRAME_LINKS - usize::from(arity) - 1
    }
}
