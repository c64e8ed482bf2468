//! A panic in the body passes through unchanged, with no postcondition run while unwinding.

use contracts_runtime::ensures;

use std::panic::catch_unwind;

use crate::support::violates;

#[ensures(*balance >= 0)]
fn withdraw(balance: &mut i32, amount: i32) {
    *balance -= amount;
    if amount > 1000 {
        panic!("over the daily limit");
    }
}

#[test]
fn runs() {
    let mut balance = 10;
    withdraw(&mut balance, 4);
    assert_eq!(balance, 6);
    let payload = catch_unwind(|| withdraw(&mut 10, 5000)).unwrap_err();
    assert_eq!(
        payload.downcast_ref::<&str>(),
        Some(&"over the daily limit")
    );
    violates(|| withdraw(&mut balance, 7));
}
