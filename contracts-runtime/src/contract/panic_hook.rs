//! Hears of a panic before anything else does.
//!
//! A panic that is sure to be caught and reported in another way prints nothing.
//!
//! On wasm a panic is a trap: no destructor runs, and yet the host may call in again. What the
//! thread was in the middle of has to end here, or its contracts would be passed over for ever.

use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::AssertUnwindSafe;
use std::sync::Mutex;
use std::sync::atomic::{
    AtomicBool,
    Ordering::{Acquire, Release},
};
use std::{panic, thread};

use super::{evaluation, running};
use crate::report::response;

pub(super) const PANICS_TRAP: bool = cfg!(all(target_family = "wasm", not(panic = "unwind")));

static IS_INSTALLED: AtomicBool = AtomicBool::new(false);

/// Part of the hook, so that it is dropped if the program sets another in its place.
struct Installed;

impl Drop for Installed {
    fn drop(&mut self) {
        IS_INSTALLED.store(false, Release);
    }
}

/// Puts the hook in front of the program's, unless it is there. A panicking thread may not.
#[inline]
pub(super) fn install() {
    static INSTALLING: Mutex<()> = Mutex::new(());
    if IS_INSTALLED.load(Acquire) || thread::panicking() {
        return;
    }
    let _installing = INSTALLING.lock();
    if IS_INSTALLED.load(Acquire) {
        return;
    }
    let (installed, programs) = (Installed, panic::take_hook());
    panic::set_hook(Box::new(move |info| {
        let _installed = &installed;
        if PANICS_TRAP {
            evaluation::forget_all();
            running::values::forget_all();
            response::forget_all();
        }
        match is_quiet() {
            true => drop(swap_location(info.location().map(ToString::to_string))),
            false => programs(info),
        }
    }));
    IS_INSTALLED.store(true, Release);
}

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    // Empty outside `catch_quietly`, so it needs no destructor, and so it works inside others.
    static LOCATION: Cell<ManuallyDrop<Option<String>>> = const { Cell::new(ManuallyDrop::new(None)) };
}

fn swap_location(location: Option<String>) -> Option<String> {
    ManuallyDrop::into_inner(LOCATION.replace(ManuallyDrop::new(location)))
}

pub(super) fn is_quiet() -> bool {
    IS_QUIET.get()
}

pub(crate) struct CaughtPanic {
    pub payload: Box<dyn Any + Send>,
    /// As `file:line:column`.
    pub location: Option<String>,
}

impl CaughtPanic {
    pub fn message(&self) -> &str {
        let owned = self.payload.downcast_ref::<String>().map(String::as_str);
        let constant = self.payload.downcast_ref::<&str>().copied();
        owned.or(constant).unwrap_or("a panic that is not text")
    }
}

/// Catches a panic of `body`, which prints nothing. Where none can be caught, it prints as usual.
pub(crate) fn catch_quietly<R>(body: impl FnOnce() -> R) -> Result<R, CaughtPanic> {
    if !cfg!(panic = "unwind") {
        return Ok(body());
    }
    install();
    let was_quiet = IS_QUIET.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    IS_QUIET.set(was_quiet);
    let location = swap_location(None);
    outcome.map_err(|payload| CaughtPanic { payload, location })
}
