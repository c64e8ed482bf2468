//! Faulty declarations, and programs that are loaded in several steps.

use contracts_runtime::Policy;
use logic_engine::Error;

use crate::{engine, engine_with, succeeds, violation};

fn errors(program: &str) -> Vec<(usize, String)> {
    match engine(Policy::Adaptive).consult_str(program) {
        Err(Error::Source(errors)) => errors
            .iter()
            .map(|error| (error.line().unwrap(), error.message().to_owned()))
            .collect(),
        other => panic!("{program}\ngave {other:?}"),
    }
}

#[test]
fn each_fault_gives_one_error_on_its_line() {
    let faults = [
        (
            "p(1).\n:- pred p(X) : X > 0.",
            2,
            "with `>` needs parentheses",
        ),
        (
            "p(1).\n:- pred p(X) : int(X) -> int(X).",
            2,
            "write `=>`, not `->`",
        ),
        ("p(1).\n:- pred p(+int) is det.", 2, "`is det` is not part"),
        (
            "p(1).\n:- pred p(X) : itn(X).",
            2,
            "unknown property `itn/1`",
        ),
        (
            "p(1).\n:- pred p(X) : list(itn, X).",
            2,
            "unknown property `itn/1`",
        ),
        ("p(1).\n:- pred p(X) : list(3, X).", 2, "`3` is not a type"),
        (
            "p(1). q(1).\n:- pred p(X) : q(X).",
            2,
            "declare it with `:- prop q/1.`",
        ),
        (
            "p(1).\n:- pred p(X, Y) : int(X).",
            2,
            "`p/2`, which is not defined",
        ),
        (
            ":- pred atom_length(X, _) : atm(X).",
            1,
            "which is built in",
        ),
        ("\n:- prop q/1.", 2, "prop `q/1` is not defined"),
        (
            "p(1).\n:- pred p(X) : int(Y).",
            2,
            "Y is not an argument of the head",
        ),
        (
            "p(1).\n:- pred p(X) : (length(X, N), (N > 0)).",
            2,
            "cannot share it",
        ),
        (":- pred p(X, X) : int(X).", 1, "X stands for two arguments"),
        (":- pred p(f(X), 1).", 1, "argument 1 of the head is `f(X)`"),
        (":- pred p/2 : int * int * int.", 1, "describes 3 arguments"),
        (":- pred p(X, Y) : int(X), int(Y).", 1, "needs parentheses"),
        (":- calls p(X) => int(X).", 1, "has no `=>` part"),
        (":- maybe pred p(X) : int(X).", 1, ""),
        (":- pred 3.", 1, "`3` is not a predicate"),
        (":- pred p(X) : X.", 1, "`X` is not a property"),
        (":- regtype t/1.", 1, "has no clauses"),
        (
            ":- regtype t/1.\n:- dynamic(t/1).\nt(a).",
            1,
            "cannot be dynamic",
        ),
        (
            ":- regtype t/1.\nt(a).\nt(f(X, X)).",
            3,
            "A occurs twice in the head",
        ),
        (
            ":- regtype t/1.\nt(X) :- int(X), X > 0.",
            2,
            "is not a regtype applied to",
        ),
        (
            ":- regtype t/1.\nt(f(X)) :- var(X).",
            2,
            "`var(A)` is not a regtype",
        ),
        (":- regtype t/1.\nt(X) :- t(f(X)).", 2, "is not regular"),
        (":- regtype t/1.\nt(f(_)) :- int(_).", 2, "is not regular"),
        ("t(X) :- X = a.\n:- regtype t/1.", 2, "is not regular"),
        (":- regtype t/2.\nt(a, b).", 2, "is not a variable"),
        (
            ":- regtype t/2.\nt(T, s(X)) :- t(list(T), X).",
            1,
            "parameters grow without end",
        ),
        (
            ":- regtype t/1.\nt(X) :- t(X), int(X).",
            1,
            "about the very same term",
        ),
        // The assertion and the regtype that use the faulty one add no error of their own.
        (
            ":- regtype t/1, u/1.\nt(f(X, X)).\nu(g(X)) :- t(X).\n:- pred p(X) : u(X).\np(_).",
            2,
            "`t/1`",
        ),
    ];
    for (program, line, words) in faults {
        let errors = errors(program);
        let is_right =
            matches!(&errors[..], [(at, message)] if *at == line && message.contains(words));
        assert!(is_right, "{program}\ngave {errors:?}");
    }
}

#[test]
fn all_faults_are_reported_in_one_load() {
    let errors =
        errors(":- pred p(X) : a(X).\n:- pred q(X) : int(X).\n:- pred p(X) : b(X).\np(1).");
    assert_eq!(
        errors.iter().map(|error| error.0).collect::<Vec<_>>(),
        [1, 2, 3]
    );
}

#[test]
fn a_directive_sees_the_assertions_above_it_and_is_not_upset_by_those_unfinished() {
    let mut engine = engine_with(
        ":- pred early(X) : int(X).
         early(_).
         :- pred late(X) : colour(X).
         :- regtype colour/1.
         colour(red).
         :- catch(early(a), error(assertion_violation(_, _), _), assertz(caught)).
         colour(green).
         late(_).",
    );
    succeeds(&mut engine, "caught, late(green)");
    violation(&mut engine, "late(blue)");
}

#[test]
fn a_later_program_may_add_assertions_and_redefine_a_regtype() {
    let mut engine = engine_with(":- regtype t/1. t(f(a)). p(_).");
    engine.capture_warnings();
    engine.consult_str(":- pred p(X) : t(X).").unwrap();
    violation(&mut engine, "p(f(b))");
    engine.consult_str("t(f(b)).").unwrap();
    succeeds(&mut engine, "p(f(b))");
    violation(&mut engine, "p(f(a))");
}

#[test]
fn consulting_a_file_again_replaces_its_assertions() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("reconsulted.pl");
    let mut engine = engine_with("");
    for (property, good, bad) in [("int", "p(1)", "p(a)"), ("atm", "p(a)", "p(1)")] {
        std::fs::write(&file, format!(":- pred p(X) : {property}(X).\np(_).")).unwrap();
        engine.consult_file(&file).unwrap();
        succeeds(&mut engine, good);
        violation(&mut engine, bad);
    }
}

#[test]
fn a_program_may_have_its_own_list_type_and_may_call_regtypes() {
    let mut engine = engine_with(
        ":- regtype list/1.
         list(nil).
         list(cons(X, Xs)) :- int(X), list(Xs).
         :- pred p(X) : list(X).
         p(_).",
    );
    succeeds(
        &mut engine,
        "p(cons(1, nil)), list(cons(1, nil)), list(int, [1]), list([a], atm)",
    );
    violation(&mut engine, "p([])");
}

#[test]
fn a_report_shows_the_assertion_as_it_can_be_written() {
    let mut engine = engine(Policy::Adaptive);
    let program = "comp(_, _).\n:- pred comp(A, B) : (A > B).";
    engine.consult_str(program).unwrap();
    let Err(Error::Violation(report)) = engine.once("comp(1, 2)") else {
        panic!("the call is not admitted");
    };
    assert_eq!(report.cases[0].condition, "comp(A, B) : (A > B)");
}
