//! Where a report goes when the program carries on.

use core::cell::Cell;
use core::fmt::Display;
use std::io::{self, Write};
use std::thread;

use super::violation::Violation;

thread_local! {
    pub(super) static IN_LOGGER: Cell<bool> = const { Cell::new(false) };
}

/// Reports through `log` if a logger takes the report, else on standard error.
pub fn warn(violation: &Violation) {
    tell(violation);
}

/// Whether a warning would reach anyone.
pub(super) fn can_tell() -> bool {
    let is_logged = || log::log_enabled!(target: "contracts", log::Level::Error);
    !cfg!(all(target_family = "wasm", target_os = "unknown"))
        || unless_inside(&IN_LOGGER, is_logged) == Some(true)
}

pub(crate) fn tell(report: &dyn Display) {
    let logged = unless_inside(&IN_LOGGER, || {
        let wanted = log::log_enabled!(target: "contracts", log::Level::Error);
        log::error!(target: "contracts", "{report}");
        wanted
    });
    if logged != Some(true) {
        // Unlike `eprintln!`, this does not panic when standard error is closed.
        let _ = io::stderr().write_all(format!("{report}\n").as_bytes());
    }
}

/// Runs the user's code unless this thread is already inside it.
pub(super) fn unless_inside<R>(
    inside: &'static thread::LocalKey<Cell<bool>>,
    run: impl FnOnce() -> R,
) -> Option<R> {
    struct Leave(&'static thread::LocalKey<Cell<bool>>);

    impl Drop for Leave {
        fn drop(&mut self) {
            self.0.set(false);
        }
    }

    if inside.replace(true) {
        return None;
    }
    let _leave = Leave(inside);
    Some(run())
}
