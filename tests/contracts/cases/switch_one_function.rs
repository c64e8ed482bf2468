//! The path that a report prints can switch that function off, or check one call in so many.
use contracts_runtime::{record_violations, requires, set_checks};

#[requires(n > 0)]
fn noisy(n: u32) {}

#[requires(n > 0)]
fn noisy_too(n: u32) {}

fn reports(call: fn(u32)) -> usize {
    record_violations(|| (0..10_000).for_each(|_| call(0)))
        .1
        .len()
}

fn main() {
    let path = record_violations(|| noisy(0)).1.remove(0).function;
    set_checks(&format!("{path}=off")).unwrap();
    assert_eq!((reports(noisy), reports(noisy_too)), (0, 10_000));
    set_checks(&format!("on,{path}=1/100")).unwrap();
    assert!((50..200).contains(&reports(noisy)));
    assert_eq!(reports(noisy_too), 10_000);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
