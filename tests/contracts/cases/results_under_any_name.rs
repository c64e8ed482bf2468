//! A value that a block hands out is checked, whatever the signature calls it.
use contracts_runtime::invariant;
use std::{fmt::Debug, panic::catch_unwind};

#[derive(Debug)]
struct Even(u32);

type Wide = (u8, u8, u8, u8, Even);

#[invariant(self.0 % 2 == 0)]
impl Even {
    fn hidden(n: u32) -> impl Debug {
        Even(n)
    }

    fn fifth(n: u32) -> Wide {
        (0, 0, 0, 0, Even(n))
    }
}

fn main() {
    let _ = (Even::hidden(2), Even::fifth(2));
    assert!(catch_unwind(|| drop(Even::hidden(1))).is_err());
    assert!(catch_unwind(|| _ = Even::fifth(1)).is_err());
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
