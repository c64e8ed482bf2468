//! Several contracts on one function all run, and every import counts as used.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

#[requires(!items.is_empty(), "needs an item")]
#[requires(items.len() < 4)]
#[ensures(ret > 0)]
#[ensures(items.len() + 1 >= old(items.len()))]
fn take(items: &mut Vec<i32>) -> i32 {
    items.dedup();
    items.pop().unwrap_or(1)
}

#[test]
fn runs() {
    assert_eq!(take(&mut vec![1, 2]), 2);
    violates(|| take(&mut vec![]));
    violates(|| take(&mut vec![1, 2, 3, 4]));
    violates(|| take(&mut vec![-1]));
    violates(|| take(&mut vec![5, 5]));
}
