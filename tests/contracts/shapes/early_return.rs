//! A postcondition also covers values that leave through an explicit `return`.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(ret >= 0)]
fn first_even(items: &[i32]) -> i32 {
    for &item in items {
        if item % 2 == 0 {
            return item;
        }
    }
    0
}

#[test]
fn runs() {
    assert_eq!(first_even(&[1, 4, 6]), 4);
    assert_eq!(first_even(&[1]), 0);
    violates(|| first_even(&[1, -2]));
}
