//! Beside `#[instrument]`, an exit check sees each parameter as the body left it.
use contracts_runtime::{OnViolation, ensures, set_on_violation, take_violations};

#[ensures(budget <= 10)]
#[tracing::instrument(ret)]
fn overspend(mut budget: u32) -> u32 {
    budget += 100;
    budget
}

#[ensures(input.is_empty())]
#[tracing::instrument(err)]
fn eat(mut input: &[u8]) -> Result<usize, String> {
    input = &input[1..];
    Ok(input.len())
}

fn main() {
    set_on_violation(OnViolation::Record);
    overspend(1);
    let on_bad = take_violations().len();
    eat(&[7]).unwrap();
    assert_eq!((on_bad, take_violations().len()), (1, 0));
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
