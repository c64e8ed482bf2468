//! Attributes are imported under other names and stacked.

use contracts_runtime::{ensures as post, requires as pre};

use crate::support::violates;

#[pre(step != 0)]
#[post(*total >= old(*total))]
#[post(ret == *total)]
fn add(total: &mut i32, step: i32) -> i32 {
    *total += step;
    if *total > 100 {
        return 100;
    }
    *total
}

#[test]
fn runs() {
    let mut total = 1;
    assert_eq!(add(&mut total, 2), 3);
    violates(|| add(&mut total, 0));
    violates(|| add(&mut total, -1));
    violates(|| add(&mut total, 200));
}
