//! Modules, and the directives that choose what is loaded.

use logic_engine::{Diagnostic, Engine};

use crate::{answers, diagnostics, directory_with, engine_with, raised};

/// An engine that has consulted the first of these files, with the errors and the warnings.
fn load(files: &[(&str, &str)]) -> (Engine, Vec<Diagnostic>, String) {
    let (directory, mut engine) = (directory_with(files), Engine::new());
    let warnings = engine.capture_warnings();
    let errors = match engine.consult_file(directory.path().join(files[0].0)) {
        Ok(()) => Vec::new(),
        failed => diagnostics(failed),
    };
    (engine, errors, warnings.take())
}

fn loaded(files: &[(&str, &str)]) -> Engine {
    let (engine, errors, warnings) = load(files);
    assert!(
        errors.is_empty() && warnings.is_empty(),
        "{errors:?} {warnings}"
    );
    engine
}

fn faults(errors: &[Diagnostic]) -> Vec<(usize, &str)> {
    (errors.iter().map(|it| (it.line().unwrap(), it.message()))).collect()
}

const A: (&str, &str) = (
    "a.pl",
    ":- module(a, [a/1, both/1]). a(X) :- own(X). own(a). both(a). only_a(1).",
);
const B: (&str, &str) = (
    "b.pl",
    ":- module(b, [b/1, both/1]). b(X) :- own(X). own(b). both(b).",
);

#[test]
fn a_name_means_the_own_then_the_imported_then_the_only_predicate() {
    let main = ":- use_module(a). :- use_module(b, [b/1]).";
    let mut engine = loaded(&[("main.pl", main), A, B]);
    assert_eq!(
        answers(
            &mut engine,
            "a(A), b(B), both(C), only_a(D), b:own(E), b:(true, both(F))"
        ),
        ["A = a, B = b, C = a, D = 1, E = b, F = b"]
    );
    assert_eq!(
        raised(&mut engine, "own(_)"),
        "ambiguous_procedure(own/1,[a,b])"
    );
    let text = engine.once("own(_)").unwrap_err().to_string();
    assert!(
        text.contains("own/1 is defined in each of the modules a, b"),
        "{text}"
    );
    engine.consult_str("only_a(2). own(user).").unwrap();
    assert_eq!(
        answers(&mut engine, "only_a(X), own(Y), a(Z)"),
        ["X = 2, Y = user, Z = a"]
    );
}

#[test]
fn bad_imports_are_errors_with_their_places() {
    let main = ":- use_module(a, [a/1, own/1, both/1]).\n:- use_module(b).\n:- use_module(a, [3]).";
    let (_, errors, _) = load(&[("main.pl", main), A, B]);
    assert_eq!(faults(&errors)[0].0, 3);
    assert_eq!(
        faults(&errors)[1..],
        [
            (1, "module a does not export own/1"),
            (
                2,
                "both/1 is imported from both a and b: leave it out of one with an import list"
            ),
        ]
    );
    loaded(&[
        (
            "main.pl",
            ":- use_module(a). :- use_module(b, except([both/1])).",
        ),
        A,
        B,
    ]);
    let (_, _, warnings) = load(&[("m.pl", ":- module(m, [missing/0]).")]);
    assert!(
        warnings.contains("missing/0 is exported and not defined"),
        "{warnings}"
    );
}

#[test]
fn modules_may_import_each_other_and_pass_names_on() {
    let mut engine = loaded(&[
        (
            "main.pl",
            ":- use_module(all). :- use_module(even, [even/1]). :- use_module(b, []).",
        ),
        (
            "all.pl",
            ":- module(all, []). :- reexport(even). :- reexport(a, [both/1]).",
        ),
        (
            "even.pl",
            ":- module(even, []). :- use_module(odd, [odd/1]). :- export(even/1).
            even(0). even(s(N)) :- odd(N).",
        ),
        (
            "odd.pl",
            ":- module(odd, [odd/1]). :- use_module(even, [even/1]). :- reexport(all).
            odd(s(N)) :- even(N).",
        ),
        A,
        B,
    ]);
    assert_eq!(answers(&mut engine, "even(s(s(0))), both(X)"), ["X = a"]);
}

#[test]
fn goals_keep_their_module() {
    let goals = [
        "call(own, X)",
        "G = own(X), G",
        "G = (true, own(X), !), call(G)",
        "maplist(own, [X])",
        "G = own(Y), findall(Y, G, [X])",
        "setof(Y, Z^(own(Y), Z = 1), [X])",
        "catch(own(X), _, fail)",
        "catch(throw(x), x, own(X))",
        "forall(own(Y), Y == m), X = m",
        "phrase(word(X), [m])",
        "maplist([Y]>>own(Y), [X])",
        "twice(own(X))",
        "all([own(X), own(_)])",
        "clause(own(X), true)",
        "G = own(user), \\+ G, X = m",
        "with_output_to(atom(_), own(X))",
        "aggregate_all(bag(Y), own(Y), [X])",
        "assertz((made(Y) :- own(Y))), made(X)",
        "assertz((tools:hook(Y) :- own(Y))), hook(X)",
    ];
    let tools = ":- module(tools, [twice/1, all/1, hook/1]). :- dynamic hook/1. own(tools).
        :- meta_predicate twice(0), all(list(goal)). twice(G) :- G, G. all(Gs) :- maplist(call, Gs).";
    for goal in goals {
        let module = format!(
            ":- module(m, [go/1]). :- use_module(tools). own(m). word(X) --> [X], {{own(X)}}.
             :- set_prolog_flag(single_var_warnings, off). go(X) :- {goal}."
        );
        let main = ":- use_module(m). own(user). word(user) --> [_].";
        let mut engine = loaded(&[("main.pl", main), ("m.pl", &module), ("tools.pl", tools)]);
        assert_eq!(answers(&mut engine, "go(X)"), ["X = m"], "{goal}");
    }
}

#[test]
fn dynamic_data_is_private_and_multifile_is_shared() {
    let module = |name| {
        format!(
            ":- module({name}, []). :- dynamic seen/1. :- multifile hook/1. hook({name}).
             :- assertz(seen({name})). take(X) :- retract(seen(X))."
        )
    };
    let main = ":- use_module([p, q]).";
    let mut engine = loaded(&[
        ("main.pl", main),
        ("p.pl", &module("p")),
        ("q.pl", &module("q")),
    ]);
    assert_eq!(
        answers(&mut engine, "q:take(X), p:seen(Y)"),
        ["X = q, Y = p"]
    );
    assert_eq!(answers(&mut engine, "p:hook(X)"), ["X = p", "X = q"]);
    assert!(raised(&mut engine, "assertz(seen(1))").starts_with("ambiguous_procedure"));
}

#[test]
fn a_private_predicate_does_not_replace_the_librarys() {
    let own_last = ":- module(m, [go/1]). go(X) :- last([1], X). last(_, private).";
    let mut engine = loaded(&[("main.pl", ":- use_module(m)."), ("m.pl", own_last)]);
    assert_eq!(
        answers(&mut engine, "go(X), last([1], Y)"),
        ["X = private, Y = 1"]
    );
    // A module that is the program itself is what its queries are about.
    let mut engine = engine_with(own_last);
    assert_eq!(
        answers(&mut engine, "last([1], X), lists:last([1], Y)"),
        ["X = private, Y = 1"]
    );
}

#[test]
fn regtypes_and_assertions_belong_to_their_module() {
    let module = |name, item| {
        format!(
            ":- module({name}, [{name}/1]). :- regtype item/1. item(X) :- {item}(X).
             :- prop good/1. good(X) :- fine(X). fine(X) :- item(X).
             :- pred use(X) : (item(X), list(good, [X])). use(_). {name}(X) :- use(X)."
        )
    };
    let main = ":- use_module([p, q]). :- pred q(X) : (X \\== bad).";
    let mut engine = loaded(&[
        ("main.pl", main),
        ("p.pl", &module("p", "int")),
        ("q.pl", &module("q", "atm")),
    ]);
    let mut settings = engine.settings();
    (settings.checks, settings.on_violation) = (true, logic_engine::OnViolation::Throw);
    engine.configure(settings);
    assert_eq!(answers(&mut engine, "p(1), q(a)"), ["true"]);
    for goal in ["p(a)", "q(1)", "q:q(bad)"] {
        assert!(
            matches!(engine.once(goal), Err(logic_engine::Error::Violation(_))),
            "{goal}"
        );
    }
}

#[test]
fn reloading_a_module_replaces_its_exports_and_its_predicates() {
    let directory = directory_with(&[("main.pl", ":- use_module([a, b], [])."), A, B]);
    let mut engine = Engine::new();
    engine
        .consult_files(["main.pl", "a.pl"].map(|it| directory.path().join(it)))
        .unwrap();
    assert_eq!(answers(&mut engine, "both(X)"), ["X = a"]);
    std::fs::write(
        directory.path().join("a.pl"),
        ":- module(a, [a/1]). a(new).",
    )
    .unwrap();
    engine.consult_file(directory.path().join("a.pl")).unwrap();
    assert_eq!(
        answers(&mut engine, "both(X), a(Y), own(Z)"),
        ["X = b, Y = new, Z = b"]
    );
}

#[test]
fn conditions_nest_and_skipped_text_need_not_parse() {
    let mut engine = engine_with(
        ":- if(fail). p(1). :- if(throw(unseen)). p(2). :- else. p(3). :- endif. this is (not prolog.
         :- elif(true). p(4). :- if(fail). p(5). :- else. p(6). :- endif.
         :- elif(throw(unseen)). p(7).
         :- else. p(8). :- endif. p(9).",
    );
    assert_eq!(answers(&mut engine, "p(X)"), ["X = 4", "X = 6", "X = 9"]);
}

#[test]
fn a_condition_out_of_place_is_an_error() {
    let program = ":- endif.\n:- if(true).\n:- else.\n:- elif(true).\n:- endif.\n:- if(nothing).\n:- endif.\n:- if(fail).";
    let errors = diagnostics(Engine::new().consult_str(program));
    let lines: Vec<_> = faults(&errors).iter().map(|fault| fault.0).collect();
    assert_eq!(lines, [1, 4, 6, 8]);
    assert_eq!(errors[3].message(), "this `if` has no `endif`");
}

#[test]
fn a_programs_own_predicates_keep_the_names_of_newer_directives() {
    let mut engine = engine_with(
        "test(X) :- assertz(ran(X)). export(X) :- test(X). test :- test(0).
         :- test. :- test(1). :- export(2).",
    );
    assert_eq!(
        answers(&mut engine, "findall(_X, ran(_X), L)"),
        ["L = [0,1,2]"]
    );
}
