//! Reports name the element or node at which a literal failed.

use std::cell::Cell;
use std::collections::BTreeMap;

use contracts_runtime::__private::until_violation;
use contracts_runtime::{Culprit, TrackedVec, ensures, pred, requires};

use crate::support::report;

/// The culprits of each literal, as a report words them.
pub fn culprits<R>(call: impl FnOnce() -> R) -> Vec<String> {
    let violation = until_violation(call).err().expect("a violation");
    let literals = violation.cases.iter().flat_map(|case| &case.literals);
    let culprits = literals.flat_map(|literal| &literal.culprits);
    culprits.map(Culprit::to_string).collect()
}

#[test]
fn all_names_its_element_and_runs_once() {
    #[requires(prices.iter().all(|price| runs.replace(runs.get() + 1) < 999 && *price > 0))]
    fn bill(prices: &[i32], runs: &Cell<u32>) {}
    let runs = Cell::new(0);
    assert!(report(|| bill(&[4, 5, -6, -7], &runs)).ends_with("\n      element [2] = -6"));
    assert_eq!(runs.get(), 3);
}

#[test]
fn elements_of_every_kind_of_iteration() {
    struct NoDebug(u8);
    fn is_small(item: &NoDebug) -> bool {
        item.0 < 5
    }
    #[requires(rows.iter().all(|row| !row.is_empty() && row.iter().all(|n| *n > 0)))]
    fn nested(rows: &[Vec<u8>]) {}
    #[requires(items.iter().all(is_small))]
    fn unprintable(items: &[NoDebug]) {}
    #[ensures(ret.to_lowercase().split(' ').all(|word| { if word.len() > 2 { return false; } true }))]
    fn of_a_temporary() -> String {
        "A BCD".to_owned()
    }
    #[requires(!stock.iter().any(|(_, count)| *count == 0))]
    fn none_of(stock: &BTreeMap<&str, u8>) {}
    #[requires((1..n).map(|n| n.to_string()).all(|text| text.into_bytes().len() == 1))]
    fn owned(n: u8) {}

    let inner = ["element [1] = [3, 0]", "element [1] = 0"];
    assert_eq!(culprits(|| nested(&[vec![1], vec![3, 0]])), inner);
    assert_eq!(culprits(|| unprintable(&[NoDebug(9)])), ["element [0]"]);
    assert_eq!(culprits(of_a_temporary), [r#"element [1] = "bcd""#]);
    let stock = BTreeMap::from([("fig", 2), ("yam", 0)]);
    assert_eq!(
        culprits(|| none_of(&stock)),
        [r#"element [1] = ("yam", 0)"#]
    );
    assert_eq!(culprits(|| owned(12)), ["element [9]"]);
}

#[test]
fn each_alternative_keeps_its_own_element() {
    #[pred(calls = items.iter().all(|n| *n > 0))]
    #[pred(calls = items.iter().all(|n| *n < 0))]
    fn one_sign(items: &[i8]) {}
    one_sign(&[-1]);
    let both = ["element [1] = -2", "element [0] = 1"];
    assert_eq!(culprits(|| one_sign(&[1, -2])), both);
}

#[test]
fn an_alternative_that_keeps_failing_harmlessly_stops_being_formatted() {
    thread_local!(static FORMATTED: Cell<u32> = const { Cell::new(0) });
    struct Loud;
    impl std::fmt::Debug for Loud {
        fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            FORMATTED.set(FORMATTED.get() + 1);
            Ok(())
        }
    }
    #[requires(items.iter().all(|_| false) || items.len() == 1)]
    fn take(items: &[Loud]) {}
    (0..10_000).for_each(|_| take(&[Loud]));
    assert_eq!(FORMATTED.get(), 256);
}

#[test]
fn a_rule_names_its_part_and_the_elements_inside_that() {
    #[requires(rows.every(|rows, at| {
        let (cells, marks) = (&rows[at].0, &rows[at].1);
        at == 0 || !marks.is_empty()
            && !marks.iter().any(|mark| *mark == '?')
            && cells.every(|cells, at| cells[at].0 > 0 && cells[at].0 < 9)
    }))]
    fn print(rows: &TrackedVec<(TrackedVec<(u8,)>, Vec<char>)>) {}
    let row = |cell, marks: &str| ([(1,), (cell,)].into(), marks.chars().collect());
    // Few rows keep no tables, and many do.
    for good in [1, 100] {
        let parts = |bad: [_; 2]| {
            let rows = (0..good).map(|_| row(1, "a")).chain(bad).collect();
            let fresh = culprits(|| print(&rows));
            assert_eq!(fresh, culprits(|| print(&rows)));
            assert!(
                fresh[0].starts_with(&format!("element [{good}] = ")),
                "{fresh:?}"
            );
            fresh[1..].to_vec()
        };
        assert_eq!(
            parts([row(1, ""), row(9, "?")]),
            ["failed there: !marks.is_empty()"]
        );
        let in_any = [
            "failed there: !marks.iter().any(|mark| *mark == '?')",
            "element [1] = '?'",
        ];
        assert_eq!(parts([row(1, "a?"), row(0, "a")]), in_any);
        let in_every = parts([row(9, "a"), row(0, "a")]);
        assert!(
            in_every[0].starts_with("failed there: cells.every("),
            "{in_every:?}"
        );
        assert_eq!(
            in_every[1..],
            ["element [1] = (9,)", "failed there: cells[at].0 < 9"]
        );
    }
}
