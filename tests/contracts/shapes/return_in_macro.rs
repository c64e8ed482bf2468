//! A postcondition also covers a `return` that a `bail!`-style macro hides.

use contracts_runtime::ensures;

use crate::support::violates;

macro_rules! bail {
    ($code:expr) => {
        return Err($code)
    };
}

#[ensures(ret != Err(0))]
fn halve(n: u32) -> Result<u32, u32> {
    if n % 2 == 1 {
        bail!(n / 10);
    }
    Ok(n / 2)
}

#[test]
fn runs() {
    assert_eq!(halve(8), Ok(4));
    assert_eq!(halve(31), Err(3));
    violates(|| halve(3));
}
