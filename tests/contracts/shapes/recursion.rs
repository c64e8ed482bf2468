//! Every level of a recursive call is checked, each with its own `old` values.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

#[ensures(*visits == old(*visits) + depth + 1)]
fn descend(depth: u32, visits: &mut u32) {
    *visits = (*visits + 1).min(10);
    if depth > 0 {
        descend(depth - 1, visits);
    }
}

#[requires(n >= 0)]
fn pairs(n: i32) -> i32 {
    if n <= 0 { 0 } else { 1 + pairs(n - 2) }
}

#[test]
fn runs() {
    let mut visits = 0;
    descend(3, &mut visits);
    assert_eq!((visits, pairs(6)), (4, 3));
    violates(|| pairs(5));
    violates(|| descend(3, &mut 8));
}
