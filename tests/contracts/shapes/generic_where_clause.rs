//! A generic function has lifetimes, an unsized parameter and a `where` clause.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(key(ret) <= key(a) && key(ret) <= key(b))]
fn smaller<'a, T, K, F>(a: &'a T, b: &'a T, key: F, compare: bool) -> &'a T
where
    T: ?Sized,
    K: Ord,
    F: for<'x> Fn(&'x T) -> K,
{
    if compare && key(b) < key(a) { b } else { a }
}

#[test]
fn runs() {
    assert_eq!(smaller("three", "one", str::len, true), "one");
    violates(|| smaller("three", "one", str::len, false));
}
