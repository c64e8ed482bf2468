//! A contract sits above or below `#[test]` on a function with no parameters and no result.

use contracts_runtime::{ensures, requires};

use std::cell::Cell;

use crate::support::violates;

thread_local!(static OPEN: Cell<u8> = const { Cell::new(0) });

#[cfg_attr(test, test)]
#[requires(OPEN.get() == 0)]
fn contract_below() {
    OPEN.set(OPEN.get() + 1);
    OPEN.set(OPEN.get() - 1);
}

#[ensures(OPEN.get() == 0)]
#[cfg_attr(test, test)]
fn contract_above() {}

#[test]
fn runs() {
    contract_below();
    contract_above();
    assert_eq!(OPEN.get(), 0);
    OPEN.set(1);
    violates(contract_below);
    violates(contract_above);
}
