//! A literal that several cases share runs once on entry and once on exit.
use contracts_runtime::pred;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static RUNS: AtomicU32 = AtomicU32::new(0);

fn small(n: i32) -> bool {
    RUNS.fetch_add(1, Relaxed);
    n.abs() < 100
}

#[pred(calls = small(n) && n >= 0, success = small(ret) && ret == n)]
#[pred(calls = small(n) && n <= 0, success = small(ret) && ret == -n)]
#[pred(calls = !small(n), success = ret >= 100)]
fn magnitude(n: i32) -> i32 {
    n.abs()
}

#[test]
fn runs() {
    assert_eq!(magnitude(0), 0);
    assert_eq!(RUNS.load(Relaxed), 2);
}
