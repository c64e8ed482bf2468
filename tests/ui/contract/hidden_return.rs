//! Where a `return` in a macro cannot be caught, it is refused.
use contracts_runtime::ensures;

macro_rules! bail {
    ($value:expr) => {
        return $value
    };
}

#[ensures(ret > 0)]
const fn constant(n: u8) -> u8 {
    if n > 9 {
        bail!(0);
    }
    n
}

#[ensures(ret > 0)]
#[track_caller]
fn tracked(n: u8) -> u8 {
    if n > 9 {
        bail!(0);
    }
    n
}

fn main() {}
