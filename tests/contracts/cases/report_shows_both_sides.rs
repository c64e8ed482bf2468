//! A report shows each side of a comparison, also where an operator of the user's made it.
use contracts_runtime::requires;
use std::time::Duration;

fn secs(n: u64) -> Duration {
    Duration::from_secs(n)
}

#[requires(secs(a) + secs(b) == secs(60))]
fn fill_a_minute(a: u64, b: u64) {}

fn main() {
    let report = std::panic::catch_unwind(|| fill_a_minute(20, 31)).unwrap_err();
    let report = report.downcast_ref::<String>().unwrap();
    assert!(report.contains("51s") && report.contains("60s"), "{report}");
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
