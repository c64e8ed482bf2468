//! The right side of `&&` or `||` is not evaluated when the left side decides.

use contracts_runtime::requires;

use crate::support::violates;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static RIGHT_SIDES: AtomicU32 = AtomicU32::new(0);

fn counted(x: Option<i32>) -> Option<i32> {
    RIGHT_SIDES.fetch_add(1, Relaxed);
    x
}

#[requires(x.is_some() && counted(x).unwrap() > 0)]
fn required(x: Option<i32>) -> i32 {
    x.unwrap_or(0)
}

#[requires(x.is_none() || x.unwrap() > 0)]
fn optional(x: Option<i32>) -> i32 {
    x.unwrap_or(0)
}

#[test]
fn runs() {
    assert_eq!(required(counted(Some(2))), 2);
    assert_eq!(optional(None), 0);
    violates(|| required(Some(-1)));
    violates(|| optional(Some(-1)));
    RIGHT_SIDES.store(0, Relaxed);
    violates(|| required(None));
    assert_eq!(RIGHT_SIDES.load(Relaxed), 0, "right side was evaluated");
}
