//! An `unsafe fn` has `unsafe` blocks in both its body and its conditions.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(unsafe { *slot } == value)]
unsafe fn store(slot: *mut u8, value: u8) {
    unsafe { slot.write(value & 0x7f) }
}

#[test]
fn runs() {
    let mut byte = 0;
    unsafe { store(&raw mut byte, 5) };
    assert_eq!(byte, 5);
    violates(|| unsafe { store(&raw mut byte, 200) });
}
