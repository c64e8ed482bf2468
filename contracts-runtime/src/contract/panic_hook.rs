//! Hears of a panic before anything else does.
//!
//! On wasm a panic is a trap: no destructor runs, and yet the host may call in again. What the
//! thread was in the middle of has to end here, or its contracts would be passed over for ever.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{panic, thread};

use super::evaluation;
use crate::report::response;

pub(super) const PANICS_TRAP: bool = cfg!(all(target_family = "wasm", not(panic = "unwind")));

static IS_INSTALLED: AtomicBool = AtomicBool::new(false);

/// Part of the hook, so that it is dropped if the program sets another in its place.
struct Installed;

impl Drop for Installed {
    fn drop(&mut self) {
        IS_INSTALLED.store(false, Relaxed);
    }
}

/// Puts the hook in front of the program's, unless it is there. A panicking thread may not.
#[inline]
pub(super) fn install() {
    if IS_INSTALLED.load(Relaxed) || thread::panicking() || IS_INSTALLED.swap(true, Relaxed) {
        return;
    }
    let (installed, programs) = (Installed, panic::take_hook());
    panic::set_hook(Box::new(move |info| {
        let _installed = &installed;
        if PANICS_TRAP {
            evaluation::forget_all();
            response::forget_all();
        }
        programs(info);
    }));
}
