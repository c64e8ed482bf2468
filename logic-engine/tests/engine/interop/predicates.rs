use std::cell::Cell;
use std::rc::Rc;

use contracts_runtime::pred;
use logic_engine::{Engine, Error, OnViolation, Term, TermValue};

use super::{broken, respond, switch_checks_off};
use crate::{answers, engine_with, raised};

/// Wrong for odd numbers.
#[pred(calls = n >= 0, success = ret * 2 == n)]
fn half(n: i64) -> i64 {
    n / 2
}

#[derive(TermValue)]
enum Tree {
    Leaf,
    Fork(Box<Tree>, Box<Tree>),
}

fn with_half() -> Engine {
    let mut engine = engine_with("quarter(N, Q) :- half(N, H), half(H, Q).");
    engine.register("half", half).unwrap();
    engine
}

#[test]
fn a_broken_contract_is_the_engines_violation() {
    let mut engine = with_half();
    assert_eq!(
        answers(&mut engine, "quarter(8, Q), \\+ half(8, 5)"),
        ["Q = 2"]
    );
    assert_eq!(broken(&mut engine, "quarter(-4, _)"), "calls half/2");
    assert_eq!(broken(&mut engine, "quarter(6, _)"), "success half/2");
    let caught = answers(&mut engine, "catch(half(-1, _), error(E, _), true)");
    assert_eq!(caught, ["E = assertion_violation(calls,half/2)"]);
    let report = engine.once("half(-1, _)").unwrap_err().to_string();
    assert!(
        report.contains("n >= 0") && report.contains("half(-1") && report.contains("predicates.rs"),
        "{report}"
    );
}

#[test]
fn the_engines_settings_decide_what_a_violation_does() {
    let mut engine = with_half();
    let warnings = engine.capture_warnings();
    respond(&mut engine, OnViolation::Warn);
    assert_eq!(answers(&mut engine, "half(3, H)"), ["H = 1"]);
    assert!(warnings.take().contains("half/2"));
    respond(&mut engine, OnViolation::Record);
    assert_eq!(answers(&mut engine, "quarter(7, Q)"), ["Q = 1"]);
    assert_eq!(engine.take_violations().len(), 2);
    switch_checks_off(&mut engine);
    assert_eq!(answers(&mut engine, "half(3, H)"), ["H = 1"]);
    assert!(engine.take_violations().is_empty() && warnings.take().is_empty());
}

#[test]
fn a_prolog_assertion_can_stand_on_a_rust_predicate() {
    let mut engine = with_half();
    engine.consult_str(":- pred half(_, H) : var(H).").unwrap();
    assert_eq!(broken(&mut engine, "half(2, 1)"), "calls half/2");
}

#[test]
fn the_result_type_decides_the_other_arguments() {
    let mut engine = Engine::new();
    let count = Rc::new(Cell::new(0));
    let counter = count.clone();
    engine
        .register("tick", move || counter.set(counter.get() + 1))
        .unwrap();
    engine.register("even", |n: i64| n % 2 == 0).unwrap();
    engine
        .register("cut", |text: &str, at: char| {
            text.split_once(at)
                .map(|(a, b)| (a.to_owned(), b.to_owned()))
        })
        .unwrap();
    engine
        .register("sorted", |items: &[i64]| Some(items.is_sorted()))
        .unwrap();
    engine
        .register("parse", |text: &String| text.parse::<u8>())
        .unwrap();
    engine
        .register("twin", |term: Term| Term::list([term.clone(), term]))
        .unwrap();

    assert_eq!(
        answers(&mut engine, "between(1, 4, N), even(N), tick"),
        ["N = 2", "N = 4"]
    );
    assert_eq!(count.get(), 2);
    assert_eq!(
        answers(&mut engine, "cut('k=v', =, K, V), \\+ cut(k, =, _, _)"),
        ["K = k, V = v"]
    );
    assert_eq!(
        answers(&mut engine, "sorted([2, 1], B), parse('7', N)"),
        ["B = false, N = 7"]
    );
    assert_eq!(
        raised(&mut engine, "parse(x, _)"),
        "rust_error('invalid digit found in string')"
    );
    assert_eq!(
        answers(&mut engine, "twin(f(X), L), X = 1"),
        ["X = 1, L = [f(1),f(1)]"]
    );
}

#[test]
fn what_does_not_convert_is_an_iso_error() {
    let mut engine = with_half();
    engine
        .register("total", |items: Vec<u64>| items.iter().sum::<u64>())
        .unwrap();
    assert_eq!(raised(&mut engine, "half(a, _)"), "type_error(integer,a)");
    assert_eq!(raised(&mut engine, "half(_, _)"), "instantiation_error");
    assert_eq!(
        raised(&mut engine, "total([1|_], _)"),
        "instantiation_error"
    );
    assert_eq!(raised(&mut engine, "total([-1], _)"), "type_error(u64,-1)");
    assert_eq!(
        raised(&mut engine, "total([9223372036854775807, 1], _)"),
        "representation_error(number)"
    );
    assert_eq!(
        raised(&mut engine, "L = [1|L], total(L, _)"),
        "type_error(acyclic_term,[1|...])"
    );
    assert!(matches!(
        engine.register("atom_length", half),
        Err(Error::Uncaught(_))
    ));
}

#[test]
fn a_panic_is_an_error_and_the_engine_goes_on() {
    let mut engine = with_half();
    engine
        .register("boom", |n: i64| assert!(n == 0, "{n} is not 0"))
        .unwrap();
    assert_eq!(raised(&mut engine, "boom(1)"), "rust_panic('1 is not 0')");
    assert_eq!(broken(&mut engine, "boom(0), half(-2, _)"), "calls half/2");
}

#[test]
fn a_deep_argument_converts_and_an_exploding_one_is_refused() {
    let mut engine = engine_with(
        "deep(0, leaf) :- !.  deep(N, fork(T, leaf)) :- M is N - 1, deep(M, T).
         wide(0, leaf) :- !.  wide(N, fork(T, T)) :- M is N - 1, wide(M, T).",
    );
    engine.register("copy", |tree: Tree| tree).unwrap();
    assert_eq!(
        answers(&mut engine, "deep(100000, _T), copy(_T, _T)"),
        ["true"]
    );
    engine.set_memory_limit(2 << 20);
    assert_eq!(
        raised(&mut engine, "wide(90, T), copy(T, _)"),
        "resource_error(memory)"
    );
}
