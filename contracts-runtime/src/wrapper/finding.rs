//! What a wrapper keeps of a literal that failed, until the report.

use core::mem::ManuallyDrop;

use super::values::Evidence;
use crate::violation::evaluation::unwatched;
use crate::violation::explain::{element_failed, failures};
use crate::violation::secrecy::values_hidden;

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

/// The latest element that an `all` or `any` was given, and how many there have been.
pub struct Trail<T> {
    count: usize,
    latest: Option<T>,
}

impl<T> Trail<T> {
    /// Before the first element.
    pub const START: Self = Trail {
        count: 0,
        latest: None,
    };

    /// Notes a copy of the next element.
    #[inline(always)]
    pub fn step(&mut self, copy: T) {
        self.count = self.count.wrapping_add(1);
        self.latest = Some(copy);
    }

    /// Reports the latest element, inside `nesting` other iterations.
    #[inline]
    pub fn blame(self, nesting: usize, show: impl FnOnce(T) -> Option<String>) {
        if let Some(latest) = self.latest {
            let at = self.count.wrapping_sub(1);
            element_failed(nesting, at, move || show(latest));
        }
    }
}
