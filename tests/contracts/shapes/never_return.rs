//! A function that returns `!` has a precondition and causes no warnings.

use contracts_runtime::requires;

use std::panic::{catch_unwind, resume_unwind};

use crate::support::violates;

struct Exit(u8);

#[requires(code != 0)]
fn fail(code: u8) -> ! {
    resume_unwind(Box::new(Exit(code)))
}

/// Catches the body's own unwinding and lets any other panic through.
fn exit_code(code: u8) -> u8 {
    let payload = catch_unwind::<_, ()>(|| fail(code)).unwrap_err();
    match payload.downcast::<Exit>() {
        Ok(exit) => exit.0,
        Err(other) => resume_unwind(other),
    }
}

#[test]
fn runs() {
    assert_eq!(exit_code(3), 3);
    violates(|| exit_code(0));
}
