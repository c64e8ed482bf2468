//! Tests run side by side, so one that expects a violation must not swallow another's.
use contracts_runtime::{Blame, ensures, invariant, record_violations, requires};
use std::{panic::catch_unwind, thread};

struct Digit(u32);

#[invariant(self.0 < 10)]
impl Digit {
    #[requires(by > 0)]
    #[ensures(ret > self.0)]
    fn plus(&self, by: u32) -> u32 {
        self.0.wrapping_add(by)
    }
}

fn main() {
    let (other_thread, violations) = record_violations(|| {
        Digit(1).plus(0);
        Digit(1).plus(u32::MAX);
        Digit(99).plus(1);
        thread::spawn(|| Digit(1).plus(0)).join()
    });
    assert!(other_thread.is_err());
    let blamed: Vec<_> = violations.iter().map(|it| it.blame()).collect();
    assert_eq!(blamed, [Blame::Caller, Blame::Function, Blame::Earlier]);
    assert!(!violations[2].to_string().contains("blame: the caller"));

    assert!(catch_unwind(|| record_violations(|| panic!("leaves the scope"))).is_err());
    assert!(catch_unwind(|| Digit(1).plus(0)).is_err());
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
