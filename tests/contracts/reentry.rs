//! Conditions that call functions with contracts.

use std::cell::Cell;
use std::cmp::Ordering;

use contracts_runtime::__private::until_violation;
use contracts_runtime::record_violations;
use contracts_runtime::{Kind, ensures, invariant, requires};

use crate::support::report;

#[ensures(ret == gcd(b, a))]
fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[ensures(ret != is_odd(n))]
fn is_even(n: u32) -> bool {
    n.is_multiple_of(2)
}

#[ensures(ret != is_even(n))]
fn is_odd(n: u32) -> bool {
    n % 2 == 1 && n != 7
}

#[test]
fn direct_and_mutual_recursion_end() {
    assert_eq!(gcd(12, 18), 6);
    assert!(is_even(2) && is_odd(3));
    report(|| is_odd(7));
    // The guard was released by the unwinding.
    report(|| is_odd(7));
}

#[test]
fn recursion_through_an_operator_ends() {
    #[derive(PartialEq)]
    struct Rank(u8);
    impl PartialOrd for Rank {
        #[ensures(!(self < other && other < self))]
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            self.0.partial_cmp(&other.0)
        }
    }
    assert!(Rank(1) < Rank(2));
}

#[test]
fn other_contracts_are_still_checked_inside_a_condition() {
    #[requires(!items.is_empty())]
    fn first(items: &[u8]) -> u8 {
        items.first().copied().unwrap_or(1)
    }
    #[requires(first(items) > 0)]
    fn count(items: &[u8]) -> usize {
        items.len()
    }
    assert!(report(|| count(&[])).contains("::first`"));
}

#[test]
fn another_thread_checks_what_this_one_is_evaluating() {
    #[requires(n > 0 && (n > 1 || std::thread::spawn(|| positive(0)).join().is_err()))]
    fn positive(n: u8) -> u8 {
        n
    }
    assert_eq!(positive(1), 1);
}

struct Window {
    checks: Cell<u32>,
    ends: (u8, u8),
}

#[invariant(self.counted() && self.start() <= self.end())]
#[invariant(self.end() < 100)]
impl Window {
    fn counted(&self) -> bool {
        self.checks.set(self.checks.get() + 1);
        true
    }

    #[ensures(ret != 13)]
    fn start(&self) -> u8 {
        self.ends.0
    }

    fn end(&self) -> u8 {
        self.ends.1
    }
}

#[test]
fn an_invariant_calls_its_blocks_methods_once_and_their_own_contracts_hold() {
    let window = |ends| Window {
        checks: Cell::new(0),
        ends,
    };
    let good = window((1, 2));
    assert_eq!((good.end(), good.checks.get()), (2, 2));
    assert!(report(|| window((13, 20)).end()).contains("ret != 13"));
}

#[test]
fn the_method_that_did_the_damage_is_blamed_whatever_its_invariant_calls() {
    #[invariant(self.0 > 0)]
    struct Width(u8);
    #[invariant]
    impl Width {
        pub fn get(&self) -> u8 {
            self.0
        }
    }
    struct Column(Width);
    #[invariant(self.width() < 9)]
    impl Column {
        fn shrink(&mut self) {
            self.0.0 -= 1;
        }
    }
    #[invariant(self.0.0 < 200)]
    impl Column {
        fn width(&self) -> u8 {
            self.0.get()
        }
    }
    let inner = until_violation(|| Column(Width(1)).shrink()).unwrap_err();
    assert!(inner.function.ends_with("Column::shrink"), "{inner}");
    assert_eq!(inner.kind, Kind::Success);
    assert_eq!(inner.cases[0].condition, "invariant(self.0 > 0)");
    let (_, all) = record_violations(|| Column(Width(255)).shrink());
    assert_eq!(all.len(), 1);
    assert!(all[0].function.ends_with("Column::shrink"));
}

#[test]
fn functions_that_one_macro_line_writes_are_different_contracts() {
    struct Outer;
    struct Inner;
    macro_rules! checked {
        ($($owner:ty: $condition:expr),*) => {$(
            impl $owner { #[requires($condition)] fn run() -> bool { true } }
        )*};
    }
    checked!(Outer: Inner::run(), Inner: "a".contains('b'));
    assert!(report(Outer::run).contains("contains"));
}

#[test]
fn nothing_is_evaluated_after_an_invariant_is_found_broken() {
    #[invariant(self.0 < 9)]
    struct Digit(usize);
    #[invariant]
    #[invariant([0; 9][self.0] == 0)]
    impl Digit {
        #[ensures([0; 9][ret.0] == 0)]
        pub fn new(n: usize) -> Self {
            Digit(n)
        }

        #[invariant([0; 9][self.0] == 0)]
        #[requires(n > 0)]
        #[ensures(old([0; 9][self.0]) == [0; 9][self.0])]
        pub fn add(&mut self, n: usize) {
            self.0 += n;
        }
    }
    let kinds = |call: fn()| Vec::from_iter(record_violations(call).1.iter().map(|it| it.kind));
    assert_eq!(kinds(|| _ = Digit::new(9)), [Kind::Success]);
    assert_eq!(kinds(|| Digit(8).add(1)), [Kind::Success]);
    assert_eq!(kinds(|| Digit(9).add(0)), [Kind::Calls]);
}
