//! What is evaluated, and how often.

use std::cell::RefCell;

use contracts_runtime::{ensures, pred, requires};

use crate::support::report;

thread_local!(static RUNS: RefCell<String> = const { RefCell::new(String::new()) });

fn run<T>(name: char, value: T) -> T {
    RUNS.with_borrow_mut(|runs| runs.push(name));
    value
}

#[test]
fn old_runs_once_and_only_for_cases_that_apply() {
    #[pred(calls = n.is_some(), success = ret == old(run('s', n.unwrap())))]
    #[pred(calls = n == Some(1), success = ret <= old(run('s', n.unwrap())))]
    #[pred(calls = n.is_none(), success = ret == old(run('n', 0)))]
    fn or_zero(n: Option<u8>) -> u8 {
        n.unwrap_or(0)
    }
    assert_eq!((or_zero(Some(1)), RUNS.take()), (1, "s".into()));
    assert_eq!((or_zero(None), RUNS.take()), (0, "n".into()));
}

#[test]
fn a_literal_is_shared_across_attributes_and_not_rerun_for_the_report() {
    #[requires(run('a', n) > 0 || run('b', n) == 0)]
    #[pred(calls = (run('a', n) > 0) && run('c', n) < 5)]
    #[pred(calls = !(run('a', n) > 0))]
    #[ensures(run('d', ret) != 3)]
    fn same(n: u8) -> u8 {
        n
    }
    assert_eq!((same(1), RUNS.take()), (1, "acd".into()));
    assert_eq!((same(0), RUNS.take()), (0, "abd".into()));
    report(|| same(7));
    assert_eq!(RUNS.take(), "ac");
    report(|| same(3));
    assert_eq!(RUNS.take(), "acd");
}

#[test]
fn a_users_own_holds_is_not_rerun_either() {
    struct Even;
    impl Even {
        fn holds(n: &u8) -> bool {
            run('h', n.is_multiple_of(2))
        }
    }
    #[requires(Even::holds(&n))]
    fn half(n: u8) -> u8 {
        n / 2
    }
    report(|| half(1));
    assert_eq!(RUNS.take(), "h");
}

#[test]
fn every_case_that_applied_is_held_to_its_success() {
    #[pred(calls = true, success = ret < 10)]
    #[pred(calls = n > 0, success = ret != 5)]
    #[pred(calls = n > 6)]
    fn same(n: u8) -> u8 {
        n
    }
    assert_eq!((same(0), same(7)), (0, 7));
    assert!(report(|| same(5)).contains("ret != 5"));
    assert!(report(|| same(10)).contains("ret < 10"));
}
