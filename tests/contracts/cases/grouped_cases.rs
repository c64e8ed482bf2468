//! Example 1 of the paper: `calls` is a disjunction, each `success` depends on its own `calls`.
use contracts_runtime::pred;
use std::panic::catch_unwind;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Value {
    Int(i64),
    Atom(&'static str),
    Float(f64),
}
use Value::{Atom, Float, Int};

fn int(v: Value) -> bool {
    matches!(v, Int(_))
}
fn atom(v: Value) -> bool {
    matches!(v, Atom(_))
}

#[pred(calls = int(x), success = int(ret))]
#[pred(calls = atom(x), success = atom(ret))]
fn p(x: Value) -> Value {
    match x {
        Int(1) => Int(42),
        Int(_) => Atom("gamma"),
        _ => Atom("alpha"),
    }
}

#[pred(calls = n.is_some() && n.unwrap() > 0, success = ret > 0)]
#[pred(calls = n.is_none(), success = ret == 0)]
fn or_zero(n: Option<i32>) -> i32 {
    n.unwrap_or(0)
}

#[pred(calls = *n < 10, success = *n == old(*n) + 1)]
#[pred(calls = *n >= 10, success = *n == 0)]
fn tick(n: &mut u8) {
    *n = if *n < 10 { *n + 1 } else { 0 };
}

fn report(call: fn() -> Value) -> String {
    let payload = catch_unwind(call).expect_err("the call violates its contract");
    *payload
        .downcast::<String>()
        .expect("the report is the panic message")
}

#[test]
fn runs() {
    assert_eq!(p(Int(1)), Int(42));
    assert_eq!(p(Atom("a")), Atom("alpha"));

    let bad_call = report(|| p(Float(1.5)));
    assert!(
        bad_call.contains("calls") && bad_call.contains("int(x)") && bad_call.contains("atom(x)")
    );
    let bad_result = report(|| p(Int(2)));
    assert!(bad_result.contains("success") && bad_result.contains("int(ret)"));

    assert_eq!((or_zero(None), or_zero(Some(3))), (0, 3));
    assert!(catch_unwind(|| or_zero(Some(-3))).is_err());

    // 9 becomes 10: the second case did not apply on entry, so its `success` is not demanded.
    let mut n = 9;
    tick(&mut n);
    assert_eq!(n, 10);
}
