//! Lets a literal that fails tell at which part it did.

use alloc::string::String;

use crate::contract::evaluation::failures;
use crate::contract::explain::element_failed;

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
    in_rule: bool,
) -> bool {
    let stopped = items.enumerate().find_map(|(at, item)| {
        let copy = copy(&item);
        (test(item) == STOPS_ON).then_some((at, copy))
    });
    let Some((at, copy)) = stopped else {
        return !STOPS_ON;
    };
    element_failed(nesting, in_rule, at, move || show(copy));
    STOPS_ON
}
