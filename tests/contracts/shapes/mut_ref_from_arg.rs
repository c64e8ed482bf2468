//! A function returns a `&mut` reborrowed from a `&mut` argument.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(*ret != 0)]
fn larger_end(items: &mut [i32]) -> &mut i32 {
    let last = items.len() - 1;
    if items[0] > items[last] {
        return &mut items[0];
    }
    &mut items[last]
}

#[test]
fn runs() {
    let mut items = [5, 1, 2];
    *larger_end(&mut items) += 1;
    assert_eq!(items, [6, 1, 2]);
    violates(|| *larger_end(&mut [0, -1]));
}
