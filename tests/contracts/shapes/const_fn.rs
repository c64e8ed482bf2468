//! A `const fn` with contracts works both in a constant and at run time.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

#[requires(align.is_power_of_two())]
const fn mask(align: usize) -> usize {
    align - 1
}

#[ensures(ret % 8 == 0)]
const fn padded(len: usize) -> usize {
    if len < 8 {
        return len;
    }
    len.div_ceil(8) * 8
}

const MASK: usize = mask(16);
const BUFFER: [u8; padded(9)] = [0; 16];

#[test]
fn runs() {
    assert_eq!((MASK, BUFFER.len()), (15, 16));
    assert_eq!(mask(std::hint::black_box(4)), 3);
    violates(|| mask(6));
    violates(|| padded(3));
}
