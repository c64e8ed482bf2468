//! What the examples share: a way to show the report on a planted bug.

use std::panic::{self, AssertUnwindSafe};

/// What to say when there is no report.
pub const NOT_CAUGHT: &str = "No contract stopped it, because checks are off or only warn.";

/// The report of the violation that stops `run`.
pub fn caught(run: impl FnOnce()) -> Option<String> {
    // The default hook would print the report too, as a crash.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(run));
    panic::set_hook(hook);
    match outcome.err()?.downcast::<String>() {
        Ok(report) => Some(*report),
        Err(other) => panic::resume_unwind(other),
    }
}

/// The good code passes a search, and the same search fails on the bug with this in its report.
#[cfg(all(test, feature = "explore"))]
pub fn explore(good: contracts_runtime::Explorer, bad: contracts_runtime::Explorer, report: &str) {
    good.seed(0).calls(5000).run();
    let failure = bad.seed(0).calls(200_000).find().expect("the bug is found");
    let is_short = failure.calls() < 30;
    assert!(
        failure.to_string().contains(report) && is_short,
        "{failure}"
    );
}
