//! Attributes are named by path, with no import of their own names.

use contracts_runtime::{self as dbc};

use crate::support::violates;

#[dbc::requires(n != 0)]
#[contracts_runtime::ensures(ret > 0)]
fn cube(n: i32) -> i32 {
    n * n * n + i32::from(n == 0)
}

#[test]
fn runs() {
    assert_eq!(cube(2), 8);
    violates(|| cube(0));
    violates(|| cube(-2));
}
