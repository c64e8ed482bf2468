//! An impl block's invariant is checked on the value a constructor returns.

use contracts_runtime::invariant;

use crate::support::violates;

struct Range {
    low: i32,
    high: i32,
}

#[invariant(self.low <= self.high)]
impl Range {
    fn new(low: i32, high: i32) -> Self {
        Self { low, high }
    }

    fn unit() -> i32 {
        1
    }

    fn width(&self) -> i32 {
        self.high - self.low
    }
}

#[test]
fn runs() {
    assert_eq!(Range::new(2, 5).width() * Range::unit(), 3);
    violates(|| Range::new(5, 2));
}
