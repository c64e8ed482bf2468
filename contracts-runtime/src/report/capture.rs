//! Diverts one thread's violations to the code that asked for them, for the span of a closure.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::panic::{self, AssertUnwindSafe};

use super::violation::Violation;
use super::warning::{tell, warn};

/// How many recorded violations a panic brings to light.
const SHOWN: usize = 10;

pub(super) struct Sink {
    stop_at_first: bool,
    violations: Vec<Violation>,
}

thread_local! {
    // Empty outside a scope, so it needs no destructor, and so it works inside other destructors.
    static SINK: RefCell<ManuallyDrop<Option<Sink>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

/// The payload that unwinds to [`until_violation`].
pub(crate) struct Stop;

/// Runs `body` up to its first violation, which reaches no handler and no panic hook.
pub fn until_violation<R>(body: impl FnOnce() -> R) -> Result<R, Violation> {
    let (outcome, violations) = diverted(true, body);
    match (outcome, violations.into_iter().next()) {
        (Ok(result), None) => Ok(result),
        (Ok(_), Some(violation)) => Err(violation),
        (Err(payload), Some(violation)) if payload.is::<Stop>() => Err(violation),
        (Err(payload), _) => panic::resume_unwind(payload),
    }
}

/// Runs `body`, and gives its result with the violations that this thread met meanwhile.
///
/// Those do not panic, and reach neither a handler nor [`take_violations`](crate::take_violations),
/// whatever the response is set to. Other threads are not affected, so tests can run side by side.
/// If `body` panics, the first few are reported as warnings.
///
/// ```
/// use contracts_runtime::{Blame, record_violations, requires};
///
/// #[requires(n > 0)]
/// fn log2(n: u32) -> u32 {
///     n.checked_ilog2().unwrap_or(0)
/// }
///
/// let (result, violations) = record_violations(|| log2(0));
/// assert_eq!((result, violations[0].blame()), (0, Blame::Caller));
/// assert_eq!(violations[0].cases[0].literals[0].text, "n > 0");
/// ```
pub fn record_violations<R>(body: impl FnOnce() -> R) -> (R, Vec<Violation>) {
    match diverted(false, body) {
        (Ok(result), violations) => (result, violations),
        (Err(payload), violations) => {
            // A broken contract is the likely cause of the panic, so it must not be lost.
            violations.iter().take(SHOWN).for_each(warn);
            if let Some(more @ 1..) = violations.len().checked_sub(SHOWN) {
                tell(&format_args!("and {more} more violations before the panic"));
            }
            panic::resume_unwind(payload)
        }
    }
}

fn diverted<R>(
    stop_at_first: bool,
    body: impl FnOnce() -> R,
) -> (std::thread::Result<R>, Vec<Violation>) {
    let outer = swap(Some(Sink {
        stop_at_first,
        violations: Vec::new(),
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    let violations = swap(outer).map(|sink| sink.violations);
    (outcome, violations.unwrap_or_default())
}

pub(super) fn swap(sink: Option<Sink>) -> Option<Sink> {
    SINK.with_borrow_mut(|current| mem::replace(&mut **current, sink))
}

pub(super) fn is_active() -> bool {
    SINK.with_borrow(|sink| sink.is_some())
}

/// Whether the thread is unwinding to [`until_violation`], which is no panic to tell anyone of.
pub(super) fn is_stopping() -> bool {
    let stopped = |sink: &Sink| sink.stop_at_first && !sink.violations.is_empty();
    SINK.with_borrow(|sink| sink.as_ref().is_some_and(stopped))
}

/// Hands the violation to the innermost scope, or gives it back if there is none.
pub(super) fn offer(violation: Violation) -> Option<Violation> {
    let Some(mut sink) = swap(None) else {
        return Some(violation);
    };
    sink.violations.push(violation);
    let stop = sink.stop_at_first;
    swap(Some(sink));
    if stop && cfg!(panic = "unwind") && !std::thread::panicking() {
        panic::resume_unwind(Box::new(Stop));
    }
    None
}
