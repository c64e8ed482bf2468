//! Counts the runs of rules, and catches their panics.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

thread_local! {
    static STEPS: Cell<u32> = const { Cell::new(0) };
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

pub fn step() {
    STEPS.set(STEPS.get() + 1);
}

/// How often `run` calls [`step`].
pub fn steps(run: impl FnOnce()) -> u32 {
    STEPS.set(0);
    run();
    STEPS.get()
}

/// Catches a panic without printing it.
pub fn quietly<R>(run: impl FnOnce() -> R) -> thread::Result<R> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                usual(panic);
            }
        }));
    });
    let was_quiet = IS_QUIET.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    IS_QUIET.set(was_quiet);
    result
}

pub fn text_of(panic: Box<dyn Any + Send>) -> String {
    match panic.downcast_ref::<&str>() {
        Some(text) => text.to_string(),
        None => *panic.downcast().unwrap(),
    }
}

#[track_caller]
pub fn panic_text<R>(run: impl FnOnce() -> R) -> String {
    text_of(quietly(run).err().expect("it panics"))
}
