//! An invariant is stated once, on the type. It binds public methods, and can be asked for.
use contracts_runtime::{Invariant, OnViolation, invariant, set_on_violation, take_violations};

#[invariant(self.low <= self.high)]
#[derive(Debug)]
pub struct Range<T: Ord> {
    low: T,
    high: T,
}

#[invariant]
impl<T: Ord> Range<T> {
    pub fn between(low: T, high: T) -> Self {
        let mut range = Self { low, high };
        range.mend();
        range
    }

    pub fn set_low(&mut self, low: T) {
        self.low = low;
    }

    #[skip_invariant]
    pub fn repair(&mut self) {
        self.mend();
    }

    fn mend(&mut self) {
        if self.low > self.high {
            std::mem::swap(&mut self.low, &mut self.high);
        }
    }
}

#[invariant]
impl<T: Ord> From<(T, T)> for Range<T> {
    fn from((low, high): (T, T)) -> Self {
        Self { low, high }
    }
}

fn main() {
    set_on_violation(OnViolation::Record);
    let mut range = Range::between(9, 1);
    assert!(range.check_invariant().is_ok() && take_violations().is_empty());

    range.set_low(20);
    assert_eq!(take_violations().len(), 1);
    assert!(
        range
            .check_invariant()
            .unwrap_err()
            .to_string()
            .contains("self.low <= self.high")
    );
    range.repair();
    assert!(take_violations().is_empty());

    let _ = Range::from((2, 1));
    assert_eq!(take_violations().len(), 1);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
