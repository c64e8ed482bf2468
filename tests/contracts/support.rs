//! Helpers for the tests of contracts.

use std::future::{Future, poll_fn};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// Asserts that the call breaks a contract, and returns the report.
#[track_caller]
pub fn report<R>(call: impl FnOnce() -> R) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(call)) else {
        panic!("violation went unnoticed");
    };
    let report = *payload.downcast::<String>().expect("a report is a String");
    assert!(report.contains(" violation in `"), "not a report: {report}");
    report
}

/// Asserts that the call breaks a contract. With checks compiled out, it is not made.
#[track_caller]
pub fn violates<R>(call: impl FnOnce() -> R) {
    if contracts_runtime::__private::ENABLED {
        report(call);
    }
}

/// Suspends exactly once.
pub async fn pause() {
    let mut resumed = false;
    poll_fn(move |_| match std::mem::replace(&mut resumed, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut context) {
            return value;
        }
    }
}
