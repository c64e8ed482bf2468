//! The forms that the `contracts` crate has.

use contracts_runtime::{contract, debug_ensures, debug_invariant, debug_requires, ensures};
use contracts_runtime::{pred, requires, test_ensures, test_invariant, test_requires};

use crate::support::violates;

#[test]
fn implication_is_loosest_and_short_circuits() {
    #[requires(n > 0 || lax -> 10 / n.max(1) > 2 && n != 2)]
    fn loosest(n: u32, lax: bool) {}
    #[requires(!items.is_empty() -> items[0] > 0 -> items[1] > 0)]
    fn chained(items: &[u8]) {}
    #[pred(calls = (a -> b) && [a, b].iter().all(|it| *it -> a), success = old(a -> b) -> ret)]
    fn nested(a: bool, b: bool) -> bool {
        !a
    }
    #[requires([n].map(|n| -> bool { n > 0 })[0] -> n > 1)]
    fn typed_closure(n: u8) {}

    (
        loosest(0, false),
        loosest(3, false),
        chained(&[]),
        chained(&[0]),
    );
    (nested(false, false), typed_closure(0), typed_closure(2));
    violates(|| loosest(2, false));
    violates(|| loosest(9, true));
    violates(|| chained(&[1, 0]));
    violates(|| nested(true, false));
    violates(|| nested(false, true));
    violates(|| nested(true, true));
    violates(|| typed_closure(1));
}

#[test]
fn several_conditions_and_nested_old() {
    #[contract(
        requires(*n > 0, *n < 9, "a digit"),
        test_requires(*n != 5),
        ensures(*n == old(old(old(*n)) + 1), ret),
    )]
    #[ensures(*n != 4)]
    fn bump(n: &mut u8) -> bool {
        *n += 1;
        *n != 8
    }
    bump(&mut 1);
    for mut bad in [0, 9, 5, 3, 7] {
        violates(|| bump(&mut bad));
    }
}

#[test]
fn debug_and_test_forms_of_each_attribute() {
    struct Level(u8);
    #[debug_invariant(self.0 != 1)]
    #[test_invariant(self.0 != 2)]
    impl Level {
        #[debug_requires(to != 3)]
        #[requires(to != 4)]
        #[test_requires(to != 5)]
        #[debug_ensures(self.0 != old(self.0))]
        #[test_ensures(self.0 != 6)]
        fn set(&mut self, to: u8) {
            self.0 = to;
        }
    }
    Level(0).set(7);
    for bad in 0..7 {
        violates(|| Level(0).set(bad));
    }
}
