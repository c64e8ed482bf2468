//! Arithmetic beyond small integers. These are the calls that the interpreter's loop makes, so that
//! it keeps no more than the machine itself in the processor's registers.

use std::cmp::Ordering;

use super::{Machine, Outcome};
use crate::arithmetic::{Computed, Unary};
use crate::term::{Cell, Number};

impl Machine {
    #[inline(never)]
    pub(crate) fn apply_unary(&mut self, apply: Unary, operand: Cell) -> Outcome<Cell> {
        self.evaluables.apply_unary(&mut self.heap, apply, operand)
    }

    #[inline(never)]
    pub(super) fn apply_binary(
        &mut self,
        apply: impl Fn(Number, Number) -> Computed,
        left: Cell,
        right: Cell,
    ) -> Outcome<Cell> {
        self.evaluables
            .apply_binary(&mut self.heap, apply, left, right)
    }

    #[inline(never)]
    pub(crate) fn compare_values(&mut self, left: Cell, right: Cell) -> Outcome<Ordering> {
        self.evaluables.compare_values(&mut self.heap, left, right)
    }
}
