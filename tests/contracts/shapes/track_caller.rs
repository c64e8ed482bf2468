//! The body of a `#[track_caller]` function still sees its caller's line.

use contracts_runtime::ensures;

use std::panic::Location;

use crate::support::violates;

#[ensures(ret.0 > 0)]
#[track_caller]
fn tagged(tag: u8) -> (u8, u32) {
    (tag, Location::caller().line())
}

#[test]
fn runs() {
    assert_eq!(tagged(1), (1, line!()), "wrong caller line");
    violates(|| tagged(0));
}
