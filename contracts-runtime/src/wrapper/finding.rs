//! What a wrapper keeps of a literal that failed, until the report.

use alloc::boxed::Box;
use alloc::string::String;
use core::mem::ManuallyDrop;

use super::values::Evidence;
use crate::contract::evaluation::{failures, unwatched};
use crate::contract::explain::element_failed;
use crate::contract::secrecy::values_hidden;

/// One side of a comparison, as it was when the comparison failed.
///
/// It is filled only when a report is sure to follow and to [`finish`](Self::finish) it, so it
/// has no destructor for the passing path to run.
pub struct Finding(ManuallyDrop<Found>);

/// A [`Finding`] that is ready for a report.
pub struct Found(Option<Box<str>>);

impl Finding {
    /// Nothing has failed.
    pub const EMPTY: Self = Finding(ManuallyDrop::new(Found(None)));

    /// Notes the value, before the temporaries that it borrows from are dropped.
    #[inline]
    pub fn operand(&mut self, value: &dyn Evidence) {
        self.0.0 = text_of(value);
    }

    /// Hands over what was found.
    #[inline]
    pub fn finish(self) -> Found {
        ManuallyDrop::into_inner(self.0)
    }
}

#[cold]
fn text_of(value: &dyn Evidence) -> Option<Box<str>> {
    let text = (!values_hidden()).then(|| unwatched(|| value.text()))?;
    text.map(String::into_boxed_str)
}

impl Evidence for Found {
    fn text(&self) -> Option<String> {
        self.0.as_deref().map(String::from)
    }
}

/// Whether a bare `Name::holds(x)` failed, and `Name` is a regtype, which can be asked again why.
pub struct Suspect(pub bool);

impl Suspect {
    /// Passes on the literal's verdict.
    #[inline]
    pub fn watch(&mut self, failures_before: u32, verdict: bool) -> bool {
        self.0 = !verdict && failures_before != failures();
        verdict
    }
}

/// `items.all(test)`, or `items.any(test)` if it `STOPS_ON` `true`, which reports the element at
/// which it stops. `nesting` counts the iterations around it.
#[inline]
pub fn iterate<const STOPS_ON: bool, I: Iterator, C>(
    items: I,
    mut test: impl FnMut(I::Item) -> bool,
    copy: impl Fn(&I::Item) -> C,
    show: impl FnOnce(C) -> Option<String>,
    nesting: usize,
) -> bool {
    let stopped = items.enumerate().find_map(|(at, item)| {
        let copy = copy(&item);
        (test(item) == STOPS_ON).then_some((at, copy))
    });
    let Some((at, copy)) = stopped else {
        return !STOPS_ON;
    };
    element_failed(nesting, at, move || show(copy));
    STOPS_ON
}
