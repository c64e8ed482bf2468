//! A postcondition also covers errors that leave through `?`, after `From` conversion.

use contracts_runtime::ensures;

use crate::support::violates;

#[derive(Debug, PartialEq)]
struct BadNumber;

impl From<std::num::ParseIntError> for BadNumber {
    fn from(_: std::num::ParseIntError) -> Self {
        BadNumber
    }
}

#[ensures(ret.is_ok() || text.is_empty())]
fn doubled(text: &str) -> Result<i32, BadNumber> {
    let n: i32 = text.parse()?;
    Ok(n * 2)
}

#[ensures(ret.is_some() || text.is_empty())]
fn leading_digit(text: &str) -> Option<u32> {
    let digit = text.chars().next()?.to_digit(10)?;
    Some(digit)
}

#[test]
fn runs() {
    assert_eq!(doubled("21"), Ok(42));
    assert_eq!(doubled(""), Err(BadNumber));
    assert_eq!(leading_digit("7a"), Some(7));
    assert_eq!(leading_digit(""), None);
    violates(|| doubled("x"));
    violates(|| leading_digit("x"));
}
