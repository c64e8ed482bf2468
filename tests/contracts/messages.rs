//! Values in messages, values kept out of reports, and conditions that panic.

use std::panic::catch_unwind;
use std::time::Duration;

use contracts_runtime::__private::until_violation;
use contracts_runtime::{Invariant, Regtype, contract_trait, hide_values};
use contracts_runtime::{ensures, invariant, pred, requires};

use crate::isolated::isolated;
use crate::support::report;

fn message<R>(call: impl FnOnce() -> R) -> String {
    let violation = until_violation(call).err().expect("a violation");
    violation.cases[0].message.clone().expect("a message")
}

#[test]
fn a_message_shows_parameters_and_the_result() {
    struct Plain;
    #[requires(n > 0, "{name} {name:?} {n} {list} {_plain} {ret} {other} {{n}} {n:>4} {} {")]
    fn entry(name: &str, n: u8, list: Vec<u8>, _plain: Plain) {
        drop((name, list));
    }
    #[ensures(*total < 9, "{total} and {ret:?}, after {wait:?}; {owned}")]
    fn exit(total: &mut u8, wait: Duration, owned: String) -> Option<usize> {
        *total += 9;
        std::thread::sleep(wait);
        Some(owned.into_bytes().len())
    }
    #[pred(calls = false, success = true, "{n}")]
    fn case(n: i8) {}
    assert_eq!(
        message(|| entry("a", 0, vec![1], Plain)),
        r#"a "a" 0 [1] {_plain} {ret} {other} {{n}} {n:>4} {} {"#
    );
    let exit = message(|| exit(&mut 1, Duration::ZERO, "ab".into()));
    assert_eq!(exit, "10 and Some(2), after 0ns; {owned}");
    assert_eq!(message(|| case(-1)), "-1");
}

#[derive(Debug, Regtype)]
#[regtype(Short = Pin(0..1000))]
struct Pin(u32);

/// Every part of the violation, as a handler could read it.
fn everything<R>(call: impl FnOnce() -> R) -> String {
    format!("{:?}", until_violation(call).err().expect("a violation"))
}

#[test]
fn what_is_redacted_or_computed_from_it_is_not_shown() {
    #[requires(n < 9)]
    fn helper(n: u32) -> bool {
        true
    }
    #[requires(which != 0 || pin.0 + 1 < limit, "{pin:?} of {limit}")]
    #[redact(pin)]
    #[requires(which != 1 || Short::holds(pin))]
    #[requires(which != 2 || [pin.0].iter().all(|n| *n < 9))]
    #[requires(which != 3 || format!("{pin:?}").to_lowercase() == limit.to_string())]
    #[requires(which != 4 || helper(pin.0))]
    #[ensures(which != 5 || old(pin.0 + 1) == 0)]
    #[ensures(which != 6 || ret == *copy + 1, "{ret}")]
    fn enter(which: u8, pin: &Pin, limit: u32, copy: &mut u32) -> u32 {
        *copy = pin.0;
        pin.0
    }
    for which in 0..7 {
        let shown = everything(|| enter(which, &Pin(987_650), 77, &mut 0));
        assert!(!shown.contains("98765"), "{shown}");
    }
    let first = report(|| enter(0, &Pin(987_650), 77, &mut 0));
    assert!(first.contains("<redacted> of 77") && first.ends_with("limit = 77"));
}

#[test]
fn results_fields_and_trait_methods_can_be_redacted() {
    #[ensures(ret < n)]
    #[redact(ret)]
    fn token(n: u32) -> u32 {
        987_650
    }
    #[invariant(self.pin < self.limit && is_fine(self))]
    #[redact(pin)]
    #[derive(Debug)]
    struct Card {
        pin: u32,
        limit: u32,
    }
    fn is_fine(_: &Card) -> bool {
        false
    }
    struct Key(u32);
    #[invariant(self.0 < 9)]
    #[redact(self)]
    impl Key {
        fn new() -> Self {
            Key(987_650)
        }
    }
    #[invariant(self.0 < 9)]
    struct Code(u32);
    #[invariant]
    impl Code {
        #[redact(code)]
        pub fn set(&mut self, code: u32) {
            self.0 = code;
        }
    }
    #[contract_trait]
    trait Lock {
        #[requires(code < 9)]
        #[redact(code)]
        fn open(&self, code: u32) {}
    }
    #[contract_trait]
    impl Lock for () {}

    let card = |limit| {
        format!(
            "{:?}",
            Card {
                pin: 987_650,
                limit
            }
            .check_invariant()
        )
    };
    assert!(card(77).contains("77") && everything(|| token(77)).contains("77"));
    for shown in [
        everything(|| token(77)),
        card(77),
        card(u32::MAX),
        everything(Key::new),
        everything(|| Code(0).set(987_650)),
        everything(|| ().open(987_650)),
    ] {
        assert!(
            shown.contains("Violation") && !shown.contains("98765"),
            "{shown}"
        );
    }
}

#[test]
fn the_variable_hides_every_value_and_the_call_overrides_it() {
    #[pred(calls = Short::holds(pin), "{pin:?}")]
    #[pred(calls = [pin.0].iter().all(|n| *n < 9))]
    #[pred(calls = pin.0 + 1 == 0)]
    fn enter(pin: &Pin) {}
    isolated(&[("CONTRACTS_VALUES", "hide")], || {
        let shown = || everything(|| enter(&Pin(987_650)));
        assert!(!shown().contains("98765") && shown().contains("<redacted>"));
        hide_values(false);
        assert_eq!(shown().matches("98765").count(), 7);
        hide_values(true);
        assert!(!shown().contains("98765"));
    });
}

#[test]
fn a_condition_that_panics_names_its_contract() {
    fn first(items: &[u8]) -> u8 {
        items[0]
    }
    #[requires(items.len() < 9)]
    #[requires(first(items) > 0)]
    #[ensures(old(items[1]) > 0)]
    fn take(items: &[u8]) {
        assert!(items.len() < 3);
    }
    #[ensures(10 / ret > 0)]
    fn zero() -> u8 {
        std::hint::black_box(0)
    }
    let errors = isolated(&[], || {
        for items in [&[][..], &[1], &[1, 1, 1]] {
            assert!(catch_unwind(|| take(items)).is_err());
        }
        assert!(catch_unwind(zero).is_err());
    });
    let notes = errors
        .split("a condition panicked while `contracts::messages::")
        .skip(1);
    let notes: Vec<_> = notes
        .map(|note| note.lines().take(2).collect::<String>())
        .collect();
    let [in_helper, in_old, dividing] = notes.as_slice() else {
        panic!("the body's panic is no condition's: {errors}");
    };
    assert!(in_helper.starts_with("take` was checked on entry  tests/contracts/messages.rs:"));
    assert!(in_helper.ends_with(": requires(first(items) > 0)"));
    assert!(in_old.ends_with("in an `old(..)`"));
    assert!(
        dividing.starts_with("zero` was checked on exit")
            && dividing.ends_with("ensures(10 / ret > 0)")
    );
}
