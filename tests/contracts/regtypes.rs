//! Contracts together with regtypes and measures.

use std::cell::Cell;
use std::rc::Rc;

use contracts_runtime::{Prop, Regtype, ensures, invariant, measure, pred, requires};

use crate::reports::assert_report;
use crate::support::report;

#[derive(Debug, Regtype)]
#[regtype(Digits = Nil | Cons(0..10, Digits))]
#[regtype(Odds = Nil | Cons(Odd, Odds))]
enum List {
    Nil,
    Cons(u8, Rc<List>),
}

thread_local!(static ODD_TESTS: Cell<u32> = const { Cell::new(0) });

struct Odd;

impl Prop<u8> for Odd {
    fn holds(n: &u8) -> bool {
        ODD_TESTS.set(ODD_TESTS.get() + 1);
        n % 2 == 1
    }
}

fn list(items: &[u8]) -> Rc<List> {
    let cons = |tail, &item| Rc::new(List::Cons(item, tail));
    items.iter().rev().fold(Rc::new(List::Nil), cons)
}

#[test]
fn each_case_shows_the_path_to_its_bad_node() {
    let anchor = line!();
    #[pred(calls = Digits::holds(list))]
    #[pred(calls = Odds::holds(list))]
    fn take(list: &Rc<List>) {}
    assert_report(
        anchor,
        || take(&list(&[1, 2, 30])),
        "
calls violation in `contracts::regtypes::take`
  blame: the caller
  @1: pred(calls = Digits::holds(list))
    failed: Digits::holds(list)
      list = Cons(1, Cons(2, Cons(30, Nil)))
      not Digits at Cons.1.Cons.1.Cons.0: expected 0..10, found 30
  @2: pred(calls = Odds::holds(list))
    failed: Odds::holds(list)
      list = Cons(1, Cons(2, Cons(30, Nil)))
      not Odds at Cons.1.Cons.0: expected Odd, found 2",
    );
}

#[test]
fn a_case_that_does_not_apply_is_not_explained() {
    #[pred(calls = Odds::holds(list), success = ret)]
    #[pred(calls = Digits::holds(list), success = !ret)]
    fn is_odd(list: &Rc<List>) -> bool {
        false
    }
    is_odd(&list(&[2]));
    assert_eq!(ODD_TESTS.get(), 1);
}

#[test]
fn the_path_comes_out_of_closures_and_helpers() {
    struct Shelf(Vec<Rc<List>>);
    #[invariant(self.0.iter().all(Digits::holds))]
    impl Shelf {
        fn add(&mut self, list: Rc<List>) {
            self.0.push(list);
        }
    }
    fn is_valid(list: &Rc<List>) -> bool {
        Digits::holds(list) && matches!(**list, List::Cons(..))
    }
    #[ensures(is_valid(&ret))]
    fn make(items: &[u8]) -> Rc<List> {
        list(items)
    }
    let mismatch = Digits::check(&list(&[1, 20])).unwrap_err().to_string();
    assert!(report(|| Shelf(vec![]).add(list(&[1, 20]))).ends_with(&mismatch));
    assert!(report(|| make(&[1, 20])).ends_with(&mismatch));
    assert!(report(|| make(&[])).ends_with("ret = Nil"));
}

#[test]
fn a_measure_takes_contracts_above_and_below() {
    #[requires(Digits::holds(list))]
    #[measure]
    #[ensures(ret < 20)]
    fn sum(list: &Rc<List>) -> u8 {
        match &**list {
            List::Nil => 0,
            List::Cons(head, tail) => head + sum(tail),
        }
    }
    assert_eq!(sum(&list(&[1, 2])), 3);
    assert!(
        report(|| sum(&list(&[10]))).starts_with("calls violation in `contracts::regtypes::sum`")
    );
    assert!(report(|| sum(&list(&[9, 9, 9]))).contains("ret = 27"));
}
