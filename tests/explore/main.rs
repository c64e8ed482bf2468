//! The explorer, as a user sees it.

mod cases;
#[path = "../contracts/isolated.rs"]
mod isolated;
mod programs;
mod refusals;
#[allow(dead_code)]
#[path = "../contracts/scratch.rs"]
mod scratch;
mod settings;
mod shrinking;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};

#[track_caller]
fn panic_message(body: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(body)).unwrap_err();
    *payload.downcast().unwrap()
}

#[test]
fn a_mistake_gets_one_error_at_its_step() {
    trybuild::TestCases::new().compile_fail("tests/explore/ui/*.rs");
}
