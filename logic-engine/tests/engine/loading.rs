use logic_engine::{Engine, Error};

use crate::{answers, diagnostics, directory_with, engine_with, raised};

/// An engine with the program, and the warnings that loading it gave.
fn warned(program: &str) -> (Engine, String) {
    let mut engine = Engine::new();
    let warnings = engine.capture_warnings();
    engine.consult_str(program).unwrap();
    (engine, warnings.take())
}

#[test]
fn initialization_goals_run_in_order_after_the_whole_program() {
    let mut engine = Engine::new();
    let output = engine.capture_output();
    let program = ":- initialization(late). :- write(1). :- initialization(write(4)). ?- write(2). late :- write(3).";
    engine.consult_str(program).unwrap();
    assert_eq!(output.take(), "1234");
}

#[test]
fn a_program_with_errors_is_not_initialized_and_halt_does_not_hide_them() {
    let mut engine = Engine::new();
    let output = engine.capture_output();
    assert_eq!(
        diagnostics(engine.consult_str(":- initialization(write(ran)). bad(.")).len(),
        1
    );
    assert_eq!(output.take(), "");
    assert_eq!(diagnostics(engine.consult_str("bad(. :- halt.")).len(), 1);
    assert!(matches!(
        engine.consult_str(":- halt(4). bad(."),
        Err(Error::Halted(4))
    ));
}

#[test]
fn errors_in_clauses_and_directives_name_their_lines() {
    let program = "atom(x).\n3.\np :- 4.\n:- nothing.\n:- dynamic p.\n:- table p/1.\n5 --> a.\n:- op(9999, fx, a).\nok.";
    let wanted = [
        "no permission to modify static procedure atom/1",
        "expected callable, found 3",
        "expected callable",
        "unknown procedure nothing/0",
        "expected predicate indicator, found p",
        "tabling is not supported",
        "expected callable, found 5",
        "expected operator priority, found 9999",
    ];
    let errors = diagnostics(Engine::new().consult_str(program));
    assert_eq!(errors.len(), wanted.len());
    for (index, (error, wanted)) in errors.iter().zip(wanted).enumerate() {
        assert!(
            error.line() == Some(index + 1) && error.message().contains(wanted),
            "{error}"
        );
    }
}

#[test]
fn likely_mistakes_are_warned_of_and_loaded() {
    let (mut engine, warnings) =
        warned("p(Lonely, _Meant).\nq.\np(1, 2).\n:- fail.\n:- use_module(library(clpfd)).");
    for wanted in [
        "1:3: singleton variable Lonely\n",
        "3:1: the clauses of p/2 are not together",
        "4:1: the goal `fail` failed",
        "5:1: clpfd is not supported",
    ] {
        assert!(warnings.contains(wanted), "{warnings}");
    }
    assert_eq!(answers(&mut engine, "p(_, _)").len(), 2);
}

#[test]
fn declarations_are_accepted_in_silence() {
    let (mut engine, warnings) = warned(
        ":- module(m, [p/1, op(700, xfx, ~>)], [assertions]).
         :- use_module(library(lists)).  :- use_module(library(lists), [append/3]).
         :- use_package(dcg).  :- doc(title, \"A title\").
         :- mode p(+).  :- mode(p(?)).  :- meta_predicate r(0, ?, :).
         :- discontiguous p/1, g//0.  :- dynamic([d/1, e/2]), dynamic(m:f/0).
         p(a ~> b).  d(1).  p(c).  d(2).
         end_of_file.
         this is not ) read",
    );
    assert_eq!(warnings, "");
    assert_eq!(
        answers(&mut engine, "m:p(X), \\+ e(_, _), \\+ f, \\+ phrase(g, _)"),
        ["X = ~>(a,b)", "X = c"]
    );
}

#[test]
fn a_program_may_replace_library_predicates_without_breaking_the_others() {
    let (mut engine, warnings) = warned(
        "append(_, _, mine).  member(mine, _).  length(_, mine).  sort(_, mine).  select(_, _, mine).
         is_list(mine).  reverse(_, mine).  writeln(mine).  maplist(_, mine).",
    );
    assert_eq!(warnings, "");
    assert_eq!(
        answers(
            &mut engine,
            "append([], [], A), member(B, [1]), length([], C)"
        ),
        ["A = mine, B = mine, C = mine"]
    );
    let goal = "setof(_P, permutation([2, 1], _P), S), subtract([1, 2], [1], D), nth0(1, [a, b], _, R), append([[a], [b]], L)";
    assert_eq!(
        answers(&mut engine, goal),
        ["S = [[1,2],[2,1]], D = [2], R = [a], L = [a,b]"]
    );
}

#[test]
fn files_are_found_beside_the_file_that_names_them() {
    let directory = directory_with(&[
        (
            "main.pl",
            "p(1).\n:- include(lib/part).\np(3).\n:- ensure_loaded('lib/once'), use_module(lib/once).",
        ),
        ("lib/part.pl", "p(2)."),
        (
            "lib/once.pl",
            ":- ensure_loaded('../main'), ensure_loaded(deeper).\n:- write(once).",
        ),
        ("lib/deeper.pl", "q."),
    ]);
    let mut engine = Engine::new();
    let (output, warnings) = (engine.capture_output(), engine.capture_warnings());
    engine.consult_file(directory.path().join("main")).unwrap();
    assert_eq!(answers(&mut engine, "q, p(X)"), ["X = 1", "X = 2", "X = 3"]);
    assert_eq!((&*output.take(), &*warnings.take()), ("once", ""));
}

#[test]
fn missing_and_circular_files_are_errors() {
    let directory = directory_with(&[
        ("a.pl", ":- include(b).\n:- ensure_loaded(absent)."),
        ("b.pl", ":- include(a)."),
    ]);
    let errors = diagnostics(
        Engine::new().consult_files(["a.pl", "gone.pl"].map(|name| directory.path().join(name))),
    );
    assert!(
        errors[0].file().unwrap().ends_with("b.pl")
            && errors[0].message().ends_with("a.pl includes itself")
    );
    assert!(errors[1].line() == Some(2) && errors[1].message().contains("absent"));
    assert!(errors[2].file().is_none() && errors[2].message().contains("gone.pl"));
}

#[test]
fn loading_a_file_again_replaces_what_it_defined() {
    let directory = directory_with(&[("a.pl", "p(1). dropped. :- dynamic d/1. d(1).")]);
    let path = directory.path().join("a.pl");
    let mut engine = Engine::new();
    let warnings = engine.capture_warnings();
    engine.consult_file(&path).unwrap();
    std::fs::write(&path, "p(2). :- dynamic d/1. d(1).").unwrap();
    let file = [("File", logic_engine::Term::atom(path.to_str().unwrap()))];
    assert_eq!(
        engine.query_with("consult(File)", &file).unwrap().count(),
        1
    );
    assert_eq!(answers(&mut engine, "p(X), d(Y)"), ["X = 2, Y = 1"]);
    assert_eq!(
        raised(&mut engine, "dropped"),
        "existence_error(procedure,dropped/0)"
    );
    assert_eq!(warnings.take(), "");
}

#[test]
fn a_later_program_replaces_a_predicate_unless_it_is_multifile() {
    let mut engine = engine_with(":- multifile shared/1.  shared(1).  own(1).");
    let warnings = engine.capture_warnings();
    engine.consult_str("shared(2).  own(2).").unwrap();
    assert_eq!(
        answers(&mut engine, "shared(X), own(Y)"),
        ["X = 1, Y = 2", "X = 2, Y = 2"]
    );
    assert!(
        warnings
            .take()
            .contains("this replaces the definition of own/1 at <text>:1:37")
    );
}
