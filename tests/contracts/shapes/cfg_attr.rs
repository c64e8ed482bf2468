//! Contracts are switched on and off by `cfg_attr`.

use contracts_runtime::requires;

use crate::support::violates;

#[cfg_attr(all(), requires(n > 0))]
#[cfg_attr(any(), requires(n > 1000))]
#[cfg_attr(all(), requires(n < 10), inline)]
fn square(n: i32) -> i32 {
    n * n
}

#[test]
fn runs() {
    assert_eq!(square(3), 9);
    violates(|| square(0));
    violates(|| square(10));
}
