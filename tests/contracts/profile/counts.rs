//! What a profile counts, and what it finds untested.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::{thread, time::Duration};

use contracts_runtime::{Invariant, Untested, ensures, invariant, pred, requires};
use contracts_runtime::{profile, record_violations, set_checks};

#[requires(n > 0)]
#[ensures(ret < n)]
fn compares(n: u32) -> u32 {
    n.saturating_sub(1)
}

#[requires({ thread::sleep(Duration::from_millis(50)); true })]
fn slow() {}

#[pred(calls = n < 10, success = ret == 0)]
#[pred(calls = n > 90, success = ret == 1)]
#[ensures(n == 3 -> ret == 0, n == 4 -> ret == 0)]
#[ensures([n].iter().all(|m| *m == 5 -> ret < old(n)), [n].iter().all(|m| *m == 3 -> true))]
fn cases(n: u32) -> u32 {
    u32::from(n > 90)
}

#[ensures(n > 7 -> ret)]
pub fn forgotten<T>(n: u32) -> bool {
    n > 7
}

#[requires(n > 0)]
fn switched_off(n: u32) {}

#[invariant(self.0.len() < 9)]
struct Stack<T>(Vec<T>);

#[invariant(self.0 > 100)]
pub struct Unused(u8);

#[invariant]
impl<T> Stack<T> {
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

fn main() {
    set_checks("profiled::switched_off=off").unwrap();
    thread::spawn(|| compares(1)).join().unwrap();
    record_violations(|| compares(0));
    let _ = (slow(), cases(3), switched_off(0));
    let _ = (Stack(vec![1]).len(), Stack(vec!['a']).len());
    assert!(Stack(vec![0; 9]).check_invariant().is_err());

    let profile = profile();
    let rows = profile.contracts.iter();
    let mut rows: Vec<_> = rows
        .map(|it| (&it.function["profiled::".len()..], it.checks, it.violations))
        .collect();
    assert!(profile.contracts.is_sorted_by(|a, b| a.time >= b.time));
    let slow = profile
        .contracts
        .iter()
        .find(|it| it.function == "profiled::slow");
    assert!(slow.unwrap().time >= Duration::from_millis(50));
    rows.sort();
    let expected = [
        ("Stack", 1, 1),
        ("Stack::len", 4, 0),
        ("cases", 2, 0),
        ("compares", 3, 1),
        ("slow", 1, 0),
    ];
    assert_eq!(rows, expected);

    let texts = |list: &[Untested]| Vec::from_iter(list.iter().map(|it| it.text.clone()));
    let never_ran = ["fn forgotten", "fn switched_off", "invariant(self.0 > 100)"];
    assert_eq!(texts(&profile.never_ran), never_ran);
    assert_eq!(
        texts(&profile.never_held),
        ["pred(calls = n > 90)", "n == 4", "*m == 5"]
    );
    let line = include_str!("main.rs")
        .lines()
        .nth(profile.never_ran[0].line as usize - 1);
    assert!(line.unwrap().starts_with("pub fn forgotten"));
    println!("{profile}");
}
