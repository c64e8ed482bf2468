//! A `macro_rules!` macro writes the method and its contract around fragments from its caller.

use contracts_runtime::ensures;

use crate::support::violates;

struct Meter(u32);

macro_rules! stepper {
    ($name:ident, $arg:ident: $ty:ty, $limit:expr) => {
        impl Meter {
            #[ensures(ret <= $limit && self.0 == old(self.0) + $arg)]
            fn $name(&mut self, $arg: $ty) -> $ty {
                self.0 += $arg;
                self.0
            }
        }
    };
}

stepper!(advance, by: u32, 10);

#[test]
fn runs() {
    let mut meter = Meter(0);
    assert_eq!(meter.advance(10), 10);
    violates(|| meter.advance(1));
}
