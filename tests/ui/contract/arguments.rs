//! Each mistake gives one error, and each function can still be called.
use contracts_runtime::{contract, ensures, pred, requires};

#[pred(call = n > 0)]
fn misspelt_key(n: i32) {}

#[pred(n > 0)]
fn no_key(n: i32) {}

#[pred]
fn no_case(n: i32) {}

#[pred(calls = n > 0, calls = n < 9)]
fn key_twice(n: i32) {}

#[pred(calls = , success = true)]
fn no_value(n: i32) {}

#[requires("positive")]
fn only_a_message(n: i32) {}

#[contract(requires(n > 0) ensures(n < 9))]
fn no_comma(n: i32) {}

#[requires(!password.is_empty())]
#[redact(pasword)]
fn misspelt_secret(password: &str) {}

#[requires(n > 0, where u8: Ord)]
fn bounded(n: i32) {}

#[requires(n > 0, "got {}", n)]
fn formatted_message(n: i32) {}

#[ensures(n > 0 => ret > 0)]
fn implication(n: i32) -> i32 {
    n
}

#[requires(n >)]
#[ensures(ret > 0)]
fn unfinished(n: i32) -> i32 {
    n
}

#[requires(crate = "dbc", n > 0)]
fn quoted_crate(n: i32) {}

fn main() {
    misspelt_key(implication(unfinished(1)));
}
