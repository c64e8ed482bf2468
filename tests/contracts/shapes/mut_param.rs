//! The body changes `mut` parameters while `old` keeps their entry values.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(ret.len() == old(out.len()) + old(count))]
fn pad(mut out: Vec<u8>, mut count: usize) -> Vec<u8> {
    while count > 0 && out.len() < 4 {
        out.push(0);
        count -= 1;
    }
    out
}

#[test]
fn runs() {
    assert_eq!(pad(vec![1], 2), [1, 0, 0]);
    violates(|| pad(vec![1], 9));
}
