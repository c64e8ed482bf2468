//! Carries a regtype's [`Mismatch`] from a failing `holds` to the report.
//!
//! A `holds` that fails is no violation in itself: it may only be choosing a case. So it
//! just counts its failure, and works out a mismatch only when a wrapper has asked for one.

use std::cell::Cell;

use super::values::Evidence;
use crate::Mismatch;

thread_local! {
    static FAILURES: Cell<u32> = const { Cell::new(0) };
    static WANTED: Cell<bool> = const { Cell::new(false) };
    static LATEST: Cell<Option<Box<Mismatch>>> = const { Cell::new(None) };
}

/// Called by each regtype's `holds` when it is about to return `false`.
#[cold]
pub(crate) fn regtype_failed(explain: impl FnOnce() -> Option<Mismatch>) {
    FAILURES.set(FAILURES.get().wrapping_add(1));
    if WANTED.get() {
        // Regtypes that a `Prop` consults during the explanation need none of their own.
        let _unwanted = Watch::wanting(false);
        let mismatch = explain().map(Box::new);
        // While the thread is ending, a report does without the path.
        let _ = LATEST.try_with(|latest| latest.set(mismatch));
    }
}

/// How many times a regtype has failed on this thread.
#[inline]
pub fn failures() -> u32 {
    FAILURES.get()
}

/// While it lives, a failing regtype explains itself.
pub struct Watch {
    failures: u32,
    wanted_before: bool,
}

impl Watch {
    /// Starts watching.
    #[inline]
    pub fn start() -> Self {
        Watch::wanting(true)
    }

    #[inline]
    fn wanting(wanted: bool) -> Self {
        Watch {
            failures: FAILURES.get(),
            wanted_before: WANTED.replace(wanted),
        }
    }
}

impl Drop for Watch {
    #[inline]
    fn drop(&mut self) {
        WANTED.set(self.wanted_before);
    }
}

/// The regtype failure, if any, behind one literal.
pub struct Why {
    by_regtype: bool,
    mismatch: Option<Box<Mismatch>>,
}

impl Why {
    /// Nothing has failed.
    pub const EMPTY: Self = Why {
        by_regtype: false,
        mismatch: None,
    };

    /// Passes on the verdict of a literal that was watched as it ran.
    #[inline]
    pub fn watched(&mut self, watch: Watch, verdict: bool) -> bool {
        if !verdict && watch.failures != FAILURES.get() {
            self.mismatch = take_latest();
        }
        verdict
    }

    /// Passes on the verdict of a bare `Name::holds(x)`, noting whether `Name` is a regtype.
    #[inline]
    pub fn suspected(&mut self, failures_before: u32, verdict: bool) -> bool {
        self.by_regtype = !verdict && failures_before != FAILURES.get();
        verdict
    }

    /// Asks a suspected regtype again, this time for its reason.
    #[inline]
    pub fn ask(mut self, holds: impl FnOnce() -> bool) -> Self {
        if self.by_regtype {
            self.watched(Watch::start(), holds());
        }
        self
    }
}

impl Evidence for Why {
    fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_deref()
    }
}

#[cold]
fn take_latest() -> Option<Box<Mismatch>> {
    LATEST.try_with(Cell::take).ok().flatten()
}
