//! Conditions compare concrete and generic values that are neither `Debug` nor `Clone`.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

#[derive(PartialEq)]
struct Token(u8);

#[ensures(ret != Token(0))]
fn issue(id: u8) -> Token {
    Token(id)
}

#[requires(a != b)]
fn pair<T: PartialEq>(a: T, b: T) -> (T, T) {
    (a, b)
}

#[test]
fn runs() {
    assert!(pair(issue(1), issue(2)) == (Token(1), Token(2)));
    violates(|| issue(0));
    violates(|| pair(Token(1), Token(1)));
}
