//! Doc, `must_use`, `inline`, `deprecated` and lint attributes survive on either side of a contract.
#![deny(missing_docs)]

use contracts_runtime::{ensures, requires};

use crate::support::violates;

/// Documented above the contract.
#[must_use]
#[requires(n > 0)]
#[inline]
pub fn above(n: i32) -> i32 {
    n - 1
}

#[ensures(ret > 0)]
/// Documented below the contract.
#[must_use]
#[inline(never)]
#[deprecated]
#[allow(unused_variables)]
pub fn below(n: i32, spare: i32) -> i32 {
    n + 1
}

#[expect(deprecated)]
#[test]
fn runs() {
    // An unmet `expect` is a warning, so losing `must_use` or `deprecated` stops the build.
    #[expect(unused_must_use)]
    above(1);
    #[expect(unused_must_use)]
    below(1, 0);
    assert_eq!((above(3), below(3, 0)), (2, 4));
    violates(|| above(0));
    violates(|| below(-1, 0));
}
