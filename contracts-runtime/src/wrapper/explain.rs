//! Carries a regtype's [`Mismatch`], or an operand's value, from a failing literal to the report.
//!
//! A `holds` that fails is no violation in itself: it may only be choosing a case. So it
//! just counts its failure, and works out a mismatch only when a wrapper has asked for one.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::values::Evidence;
use crate::Mismatch;

thread_local! {
    static FAILURES: Cell<u32> = const { Cell::new(0) };
    static WANTED: Cell<bool> = const { Cell::new(false) };
    static LATEST: Cell<Option<Mismatch>> = const { Cell::new(None) };
}

/// Called by each regtype's `holds` when it is about to return `false`.
#[cold]
pub(crate) fn regtype_failed(explain: impl FnOnce() -> Option<Mismatch>) {
    FAILURES.set(FAILURES.get().wrapping_add(1));
    if WANTED.get() {
        // Regtypes that a `Prop` consults during the explanation need none of their own.
        let _unwanted = Watch::wanting(false);
        let mismatch = explain();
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

/// What a literal left behind at the moment it failed.
///
/// It is filled only when a report is sure to follow and to [`finish`](Self::finish) it, so it
/// has no destructor for the passing path to run.
pub struct Finding {
    by_regtype: bool,
    found: ManuallyDrop<Found>,
}

/// A [`Finding`] that is ready for a report.
pub struct Found(Option<Box<Detail>>);

enum Detail {
    Mismatch(Mismatch),
    Value(String),
}

impl Finding {
    /// Nothing has failed.
    pub const EMPTY: Self = Finding {
        by_regtype: false,
        found: ManuallyDrop::new(Found(None)),
    };

    /// Notes one side of a comparison that has failed, before its temporaries are dropped.
    #[inline]
    pub fn operand(&mut self, value: &dyn Evidence) {
        self.found.0 = value_detail(value);
    }

    /// Passes on the verdict of a literal that was watched as it ran.
    #[inline]
    pub fn watched(&mut self, watch: Watch, verdict: bool) -> bool {
        if !verdict && watch.failures != FAILURES.get() {
            self.found.0 = take_latest();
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
    pub fn ask(mut self, holds: impl FnOnce() -> bool) -> Found {
        if self.by_regtype {
            self.watched(Watch::start(), holds());
        }
        self.finish()
    }

    /// Hands over what was found.
    #[inline]
    pub fn finish(self) -> Found {
        ManuallyDrop::into_inner(self.found)
    }
}

impl Evidence for Found {
    fn text(&self) -> Option<String> {
        match self.0.as_deref()? {
            Detail::Value(text) => Some(text.clone()),
            Detail::Mismatch(_) => None,
        }
    }

    fn mismatch(&self) -> Option<&Mismatch> {
        match self.0.as_deref()? {
            Detail::Mismatch(mismatch) => Some(mismatch),
            Detail::Value(_) => None,
        }
    }
}

#[cold]
fn value_detail(value: &dyn Evidence) -> Option<Box<Detail>> {
    Some(Box::new(Detail::Value(value.text()?)))
}

#[cold]
fn take_latest() -> Option<Box<Detail>> {
    let mismatch = LATEST.try_with(Cell::take).ok()??;
    Some(Box::new(Detail::Mismatch(mismatch)))
}
