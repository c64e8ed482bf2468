//! The report names the method that broke the invariant, not one that the invariant calls.
use contracts_runtime::{Kind, OnViolation, invariant, set_on_violation, take_violations};

struct Span(i32, i32);

#[invariant(self.ordered())]
impl Span {
    fn ordered(&self) -> bool {
        self.0 <= self.1
    }
}

#[invariant(self.ordered())]
impl std::ops::AddAssign<i32> for Span {
    fn add_assign(&mut self, by: i32) {
        self.0 += by;
    }
}

fn main() {
    set_on_violation(OnViolation::Record);
    let mut span = Span(0, 1);
    span += 9;
    let first = take_violations().remove(0);
    assert!(
        first.kind == Kind::Success && first.to_string().contains("add_assign"),
        "{first}"
    );
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
