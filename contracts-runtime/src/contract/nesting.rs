//! For the explorer: how many functions with contracts a thread is inside, and the outermost one.

use std::any::type_name_of_val;
use std::cell::Cell;
use std::thread;

use super::descriptor::{Contract, Function};
use crate::settings::ENABLED;

thread_local! {
    /// Counted from the call that a step is making. `None` outside a step.
    static DEPTH: Cell<Option<u32>> = const { Cell::new(None) };
    static OUTERMOST: Cell<&'static str> = const { Cell::new("") };
    static VIOLATOR: Cell<Option<&'static str>> = const { Cell::new(None) };
    static UNCHECKED: Cell<Option<Function>> = const { Cell::new(None) };
}

/// Alive while a function with a contract runs.
pub struct Running(Option<u32>);

impl Contract {
    /// `closure` is written in the function, so the name of its type has the function's whole path.
    #[inline]
    pub fn running<T: ?Sized>(&'static self, closure: impl Sized) -> Running {
        let depth = if ENABLED { DEPTH.get() } else { None };
        if let Some(depth) = depth {
            enter(Function::of::<T>(self), type_name_of_val(&closure), depth);
        }
        Running(depth)
    }
}

fn enter(function: Function, closure: &'static str, depth: u32) {
    DEPTH.set(Some(depth + 1));
    if depth == 0 && !thread::panicking() {
        OUTERMOST.set(closure);
        if !function.is_on::<true>() {
            UNCHECKED.set(Some(function));
        }
    }
}

impl Drop for Running {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            DEPTH.set(self.0);
        }
    }
}

pub(super) fn note_violation() {
    if !thread::panicking() {
        VIOLATOR.set((DEPTH.get() == Some(1)).then(|| OUTERMOST.get()));
    }
}

pub(crate) fn replace_depth(depth: Option<u32>) -> Option<u32> {
    DEPTH.replace(depth)
}

/// The path of the function that met the last violation, if it ran inside no other.
pub(crate) fn outermost_violator() -> Option<&'static str> {
    Some(VIOLATOR.get()?.trim_end_matches("::{{closure}}"))
}

/// An outermost function that was switched off, or sampled out, since this was last asked.
pub(crate) fn take_unchecked() -> Option<String> {
    UNCHECKED.take().map(Function::path)
}
