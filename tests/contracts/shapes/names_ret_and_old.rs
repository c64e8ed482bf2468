//! The user's own locals and parameters are called `ret` and `old`.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

#[ensures(ret == old(*slot) && *slot != old)]
fn swap_unless(slot: &mut i32, old: i32, new: i32) -> i32 {
    let ret = *slot;
    if ret == old {
        *slot = new;
    }
    ret
}

#[requires(ret > 0)]
fn after_call(ret: u32) -> u32 {
    let old = ret;
    old + 4
}

#[test]
fn runs() {
    let mut slot = 1;
    assert_eq!(swap_unless(&mut slot, 1, 2), 1);
    assert_eq!(slot, 2);
    assert_eq!(after_call(8), 12);
    violates(|| swap_unless(&mut slot, 2, 2));
    violates(|| after_call(0));
}
