//! Reports, and what `throw`, `warn`, `record` and the switches do.

use contracts_runtime::Kind;
use logic_engine::{Engine, OnViolation, Settings};

use crate::{answer, engine_with, succeeds, violation};

const TREES: &str = "\
:- regtype tree/1.
tree(leaf).
tree(node(L, Xs, R)) :- tree(L), list(int, Xs), tree(R).
:- pred size(T, N) : (tree(T), var(N)) => int(N).
:- pred size(T, N) : (tree(T), int(N)).
size(leaf, none).
size(node(_, _, _), 1).";

fn trees(change: impl FnOnce(&mut Settings)) -> Engine {
    let mut engine = engine_with(TREES);
    let mut settings = engine.settings();
    change(&mut settings);
    engine.configure(settings);
    engine
}

#[test]
fn a_success_report_has_the_goal_the_line_and_the_values() {
    let report = violation(&mut trees(|_| {}), "size(leaf, _)").to_string();
    let expected = "success violation in `size/2`
  blame: the predicate
  goal: size(leaf,none)
  <text>:4: size(T, N) : (tree(T), var(N)) => int(N)
    failed: int(N)
      N = none";
    assert_eq!(report, expected);
}

#[test]
fn a_calls_report_says_why_each_assertion_does_not_apply() {
    let report = violation(&mut trees(|_| {}), "size(leaf, a)");
    assert_eq!((report.kind, &*report.function), (Kind::Calls, "size/2"));
    let failed = report
        .cases
        .iter()
        .map(|case| (case.line, &*case.literals[0].text));
    assert_eq!(failed.collect::<Vec<_>>(), [(4, "var(N)"), (5, "int(N)")]);
}

#[test]
fn a_mismatch_leads_to_the_bad_subterm() {
    let mut engine = trees(|_| {});
    for (tree, expected) in [
        ("oak", "not tree: expected tree (leaf or node/3), found oak"),
        (
            "node(leaf, [], node(leaf, [1, 2, x], leaf))",
            "not tree at node.3.node.2[3]: expected int, found x",
        ),
        (
            "node(leaf, [1|_], leaf)",
            "not tree at node.2[2..]: expected list(int) ([] or [_|_]), found an unbound variable",
        ),
        (
            "_T",
            "not tree: expected tree (leaf or node/3), found an unbound variable",
        ),
        (
            "node(_C, [], leaf)",
            "not tree at node.1.node.1: expected tree (leaf or node/3), found a cyclic term",
        ),
    ] {
        let report = violation(
            &mut engine,
            &format!("_C = node(_C, [], leaf), size({tree}, _)"),
        );
        let mismatch = report.cases[0].literals[0].mismatch.as_ref();
        assert_eq!(mismatch.unwrap().to_string(), expected);
    }
}

#[test]
fn a_mismatch_is_found_among_unions_and_overlapping_clauses() {
    let mut engine = crate::engine_with(
        ":- regtype key/1.  key(X) :- int(X).  key(X) :- atm(X).
         :- regtype six/1.  six(a).  six(b).  six(c).  six(d).  six(e).  six(f).
         :- regtype any/1.  any(X) :- struct(X).  any(f(X)) :- int(X).
         :- regtype loose/1.  loose(X) :- gnd(X).  loose(f(X)) :- int(X).
         :- regtype t/1.
         t(whole(X)) :- gnd(X).
         t(after(X, Y, Z)) :- any(X), loose(Y), key(Z).
         t(tagged(a, L)) :- list(int, L).
         t(tagged(b, L)) :- list(six, L).
         t([_|f(a)]).
         :- pred p(X) : t(X).
         p(_).",
    );
    for (term, expected) in [
        ("whole(f(a, _))", "whole.1.f.2: expected ground"),
        (
            "after(f(a), f(a), 1.5)",
            "after.3: expected key (int or atm),",
        ),
        (
            "tagged(b, [1])",
            "tagged.2[1]: expected six (a or b or c or d or e or f),",
        ),
        ("[1|f(b)]", "[2..].f.1: expected a,"),
    ] {
        let report = violation(&mut engine, &format!("p({term})"));
        let mismatch = report.cases[0].literals[0].mismatch.as_ref().unwrap();
        let text = mismatch.to_string();
        assert!(text.starts_with(&format!("not t at {expected}")), "{text}");
    }
}

#[test]
fn a_report_on_a_huge_term_is_short() {
    let goal = "numlist(1, 20000, _L), append(_L, [x], _M), size(node(leaf, _M, leaf), _)";
    let report = violation(&mut trees(|_| {}), goal).to_string();
    assert!(
        report.len() < 1000 && report.contains("node.2[20001]"),
        "{report}"
    );
}

#[test]
fn warn_prints_and_carries_on() {
    let mut engine = trees(|settings| settings.on_violation = OnViolation::Warn);
    let warnings = engine.capture_warnings();
    assert_eq!(answer(&mut engine, "size(leaf, X)").to_string(), "none");
    assert_eq!(
        warnings
            .take()
            .matches("success violation in `size/2`")
            .count(),
        1
    );
    assert!(engine.take_violations().is_empty());
}

#[test]
fn the_error_set_survives_backtracking_and_is_read_from_both_languages() {
    let mut engine = trees(|settings| settings.on_violation = OnViolation::Record);
    succeeds(&mut engine, "( size(leaf, _), size(oak, _) ; true )");
    let goal = "assertion_violations(_Vs), findall(_K-_P, member(violation(_K, _P, _), _Vs), X)";
    assert_eq!(
        answer(&mut engine, goal).to_string(),
        "[success-size/2,calls-size/2]"
    );
    let kinds: Vec<_> = engine
        .take_violations()
        .iter()
        .map(|violation| violation.kind)
        .collect();
    assert_eq!(kinds, [Kind::Success, Kind::Calls]);
    succeeds(
        &mut engine,
        "size(leaf, _), clear_assertion_violations, assertion_violations([])",
    );
}

#[test]
fn a_bad_result_that_is_handed_on_is_recorded_for_each_call() {
    let mut engine = trees(|settings| settings.on_violation = OnViolation::Record);
    engine
        .consult_str(":- pred outer(N) => int(N). outer(N) :- size(leaf, N).")
        .unwrap();
    succeeds(&mut engine, "outer(_)");
    let broken: Vec<_> = engine
        .take_violations()
        .into_iter()
        .map(|it| it.function)
        .collect();
    assert_eq!(broken, ["size/2", "outer/1"]);
}

#[test]
fn with_checks_off_only_a_predicate_that_is_switched_on_is_checked() {
    let mut engine = trees(|settings| settings.checks = false);
    succeeds(
        &mut engine,
        "size(leaf, _), size(node(a, b, c), _), check_statistics(nodes_visited, 0)",
    );
    violation(&mut engine, "set_checks(size/2, on), size(leaf, _)");
    succeeds(&mut engine, "set_checks(size/2, default), size(leaf, _)");
    violation(&mut engine, "set_checks(on), size(leaf, _)");
    let unknown = "catch(set_checks(size/3, off), error(X, _), true)";
    assert_eq!(
        answer(&mut engine, unknown).to_string(),
        "existence_error(assertion,size/3)"
    );
}

#[test]
fn a_computation_is_reported_with_what_it_did() {
    let mut engine =
        engine_with(":- pred p(X) : int(X) + (not_fails, no_exception).\np(1) :- throw(oops).");
    assert_eq!(
        violation(&mut engine, "p(1)").to_string(),
        "comp violation in `p/1`\n  blame: the predicate\n  goal: p(1)\n  \
         <text>:1: p(X) : int(X) + no_exception\n    it threw an exception: oops\n    failed: no_exception"
    );
}

#[test]
fn either_side_may_be_to_blame_for_what_is_incompatible() {
    let mut engine = engine_with(":- pred p(L) :: list(int, L).\np([_, a|_]).");
    let [entry, exit] = ["p([b|_])", "p(_)"].map(|goal| violation(&mut engine, goal).to_string());
    assert!(
        entry.starts_with("compat violation in `p/1`\n  blame: the caller"),
        "{entry}"
    );
    assert!(
        exit.starts_with("compat violation in `p/1`\n  blame: the predicate"),
        "{exit}"
    );
    assert!(
        exit.contains("p(L) :: list(int, L)") && exit.contains("at [2]: expected int, found a"),
        "{exit}"
    );
}

#[test]
fn a_property_that_is_not_checked_is_named_once() {
    let mut engine = engine_with("");
    let warnings = engine.capture_warnings();
    let program = ":- comp p + (sideff(free), is_det).\n:- comp q + (sideff(hard), eval).\np. q.";
    engine.consult_str(program).unwrap();
    let warnings = warnings.take();
    let counts = ["`sideff` is unchecked", "`eval` is unchecked", "unchecked"];
    assert_eq!(counts.map(|it| warnings.matches(it).count()), [1, 1, 2]);
}
