//! The return type is `impl Trait`, alone or nested inside another type.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(ret.len() == items.len())]
fn squares(items: &[u32]) -> impl ExactSizeIterator<Item = u32> + '_ {
    items.iter().take(3).map(|n| n * n)
}

#[ensures(ret.is_some())]
fn adder(step: i32) -> Option<impl Fn(i32) -> i32> {
    if step == 0 {
        return None;
    }
    Some(move |n| n + step)
}

#[test]
fn runs() {
    assert_eq!(squares(&[1, 2, 3]).sum::<u32>(), 14);
    assert_eq!(adder(2).unwrap()(5), 7);
    violates(|| squares(&[1, 2, 3, 4]).count());
    violates(|| adder(0));
}
