//! Counts the runs of rules, and catches their panics.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local!(static STEPS: Cell<u32> = const { Cell::new(0) });

pub fn step() {
    STEPS.set(STEPS.get() + 1);
}

/// How often `run` calls [`step`].
pub fn steps(run: impl FnOnce()) -> u32 {
    STEPS.set(0);
    run();
    STEPS.get()
}

pub fn panic_text<R>(run: impl FnOnce() -> R) -> String {
    let panic = catch_unwind(AssertUnwindSafe(run))
        .err()
        .expect("it panics");
    match panic.downcast_ref::<&str>() {
        Some(text) => text.to_string(),
        None => *panic.downcast().unwrap(),
    }
}
