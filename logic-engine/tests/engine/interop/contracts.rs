use contracts_runtime::{ensures, pred, requires};
use logic_engine::{Engine, OnViolation, Term, prolog};

use super::{broken, respond, switch_checks_off};
use crate::{answers, engine_with};

#[prolog]
#[pred(calls = n > 0, success = n % ret == 0)]
#[pred(calls = n < 0, success = ret < 0, "a negative number has negative factors")]
fn factor(n: i64) -> i64;

/// Any attribute may stand beside the contract's.
#[prolog("split list")]
#[requires(!items.is_empty())]
#[ensures(ret.1.len() + 1 == old(items.len()))]
pub fn split(items: &[Term]) -> (Term, Vec<Term>);

#[prolog]
#[pred(calls = n >= 0)]
fn countdown(n: i64);

#[prolog]
#[ensures(ret == cell[0])]
fn swap(cell: [i64; 1], new: i64) -> i64;

const FACTORS: &str = "
    factor(N, F) :- member(F, [1, 2, -3]), N \\== 9.
    factor(9, nine).
    odd_factor(N, F) :- factor(N, F), F mod 2 =:= 1.";

fn with_factor() -> Engine {
    let mut engine = engine_with(FACTORS);
    engine.add_contract(factor()).unwrap();
    engine
}

#[test]
fn calls_from_prolog_and_each_solution_are_checked() {
    let mut engine = with_factor();
    assert_eq!(
        answers(&mut engine, "odd_factor(6, F)"),
        ["F = 1", "F = -3"]
    );
    assert_eq!(broken(&mut engine, "odd_factor(0, _)"), "calls factor/2");
    let outcomes: Vec<_> = engine
        .query("factor(4, F)")
        .unwrap()
        .map(|it| it.is_ok())
        .collect();
    assert_eq!(outcomes, [true, true, false]);
}

#[test]
fn only_the_cases_that_applied_are_checked_on_exit() {
    let mut engine = with_factor();
    assert_eq!(answers(&mut engine, "factor(-4, -3)"), ["true"]);
    let report = engine.once("factor(-4, _)").unwrap_err().to_string();
    for wanted in ["factor(-4", "contracts.rs:9", "ret < 0", "negative factors"] {
        assert!(report.contains(wanted), "{report}");
    }
}

#[test]
fn the_declared_types_are_part_of_the_contract() {
    let mut engine = with_factor();
    for goal in ["factor(a, _)", "factor(_, _)", "X = f(X), factor(X, _)"] {
        assert_eq!(broken(&mut engine, goal), "calls factor/2");
    }
    assert_eq!(broken(&mut engine, "factor(9, _)"), "success factor/2");
    let report = engine.once("factor(9, _)").unwrap_err().to_string();
    assert!(
        report.contains("expected integer, found nine") && report.contains("contracts.rs:10"),
        "{report}"
    );
}

#[test]
fn a_tuple_is_several_arguments_and_a_term_may_be_unbound() {
    let mut engine =
        engine_with("'split list'([bad, _], bad, []) :- !.  'split list'([X|Xs], X, Xs).");
    engine.add_contract(split()).unwrap();
    assert_eq!(
        answers(&mut engine, "'split list'([1, _], H, T)"),
        ["H = 1, T = [_0]"]
    );
    assert!(broken(&mut engine, "'split list'([], _, _)").starts_with("calls"));
    assert!(broken(&mut engine, "'split list'([bad, 2], _, _)").starts_with("success"));
}

#[test]
fn conditions_see_the_inputs_as_they_were_across_collections() {
    let mut engine = engine_with(
        "swap(Cell, New, Old) :- arg(1, Cell, Old), setarg(1, Cell, New), garbage_collect.",
    );
    engine.add_contract(swap()).unwrap();
    assert_eq!(
        answers(&mut engine, "numlist(1, 1, Cell), swap(Cell, 2, Old)"),
        ["Cell = [2], Old = 1"]
    );
}

#[test]
fn without_a_postcondition_last_calls_stay_last_calls() {
    let mut engine = engine_with(
        "countdown(0) :- !, statistics(stack, S), write(S).  countdown(N) :- M is N - 1, countdown(M).",
    );
    engine.add_contract(countdown()).unwrap();
    let output = engine.capture_output();
    let mut stack_after = |steps| {
        engine.once(&format!("countdown({steps})")).unwrap();
        output.take()
    };
    assert_eq!(stack_after(1), stack_after(1_000));
    assert_eq!(broken(&mut engine, "countdown(-1)"), "calls countdown/1");
}

#[test]
fn it_follows_the_settings_and_stands_beside_assertions() {
    let mut engine = engine_with(&format!(":- pred factor(_, F) : var(F). {FACTORS}"));
    engine.add_contract(factor()).unwrap();
    respond(&mut engine, OnViolation::Record);
    assert_eq!(answers(&mut engine, "factor(0, 1)"), ["true"]);
    assert_eq!(engine.take_violations().len(), 2);
    switch_checks_off(&mut engine);
    assert_eq!(answers(&mut engine, "factor(0, 1)"), ["true"]);
    assert!(engine.take_violations().is_empty());
}

#[test]
fn a_contract_for_no_predicate_is_refused() {
    let error = engine_with("factor(_).")
        .add_contract(factor())
        .unwrap_err();
    assert!(
        error.to_string().contains("unknown procedure factor/2"),
        "{error}"
    );
}
