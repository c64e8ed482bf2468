//! Interrupts a check from inside: the n-th call of a `Prop` or measure springs a trap.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The calls left to pass, and what happens then.
type Trap = (u32, fn());

thread_local!(static TRAP: Cell<Option<Trap>> = const { Cell::new(None) });

struct OnPurpose;

/// Unwinds as a panic does, without its message.
pub fn unwind() {
    resume_unwind(Box::new(OnPurpose));
}

/// Whether `run` was ended by [`unwind`]. A real panic goes on.
pub fn unwinds(run: impl FnOnce()) -> bool {
    match catch_unwind(AssertUnwindSafe(run)) {
        Ok(()) => false,
        Err(payload) if payload.is::<OnPurpose>() => true,
        Err(payload) => resume_unwind(payload),
    }
}

/// Runs `run` with a trap set, and tells whether it unwound.
pub fn with_trap(trap: Trap, run: impl FnOnce()) -> bool {
    TRAP.set(Some(trap));
    let unwound = unwinds(run);
    TRAP.set(None);
    unwound
}

pub fn tread() {
    match TRAP.take() {
        Some((0, spring)) => spring(),
        Some((left, spring)) => TRAP.set(Some((left - 1, spring))),
        None => {}
    }
}
