use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use logic_engine::{Engine, Error, Term};

use crate::{answers, engine_with, raised};

const MILLION: usize = 1_000_000;

fn nested(depth: usize, leaf: Term) -> Term {
    let name: std::sync::Arc<str> = "f".into();
    (0..depth).fold(leaf, |inner, _| {
        Term::compound(name.clone(), [inner, Term::Int(0)])
    })
}

#[test]
fn solutions_are_found_only_when_asked_for() {
    let mut engine = Engine::new();
    let output = engine.capture_output();
    let mut solutions = engine.query("member(X, [1, 2]), write(X)").unwrap();
    assert_eq!(output.take(), "");
    assert_eq!(solutions.next().unwrap().unwrap()["X"], Term::Int(1));
    assert_eq!(output.take(), "1");
    assert!(solutions.may_have_more());
    solutions.next();
    assert!(!solutions.may_have_more());
    assert!(solutions.next().is_none());
}

#[test]
fn a_solution_numbers_its_variables_and_hides_underscored_ones() {
    let found = answers(
        &mut Engine::new(),
        "X = f(_Hidden, Y, _Hidden), Z = (a :- b)",
    );
    assert_eq!(found, ["X = f(_0,_1,_0), Y = _1, Z = (a:-b)"]);
}

#[test]
fn bound_terms_share_their_variables() {
    let mut engine = Engine::new();
    let pair = Term::compound("-", [Term::Var(7), Term::Int(i64::MIN)]);
    let bindings = [("P", pair), ("V", Term::Var(7))];
    let solution = engine
        .query_with("P = a-_", &bindings[..1])
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(solution.to_string(), "P = a- -9223372036854775808");
    let solution = engine
        .query_with("P = a-_, V = V", &bindings)
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(solution["V"], Term::atom("a"));
    let error = engine.query_with("true", &bindings).unwrap_err();
    assert!(
        error.to_string().contains("no unbound variable P"),
        "{error}"
    );
}

#[test]
fn an_error_ends_the_query_and_not_the_engine() {
    let mut engine = Engine::new();
    let mut solutions = engine.query("member(X, [1, 0, 2]), _ is 1 // X").unwrap();
    assert!(solutions.next().unwrap().is_ok());
    let error = solutions.next().unwrap().unwrap_err();
    assert!(error.to_string().contains("division by zero"), "{error}");
    assert!(solutions.next().is_none());
    drop(solutions);
    assert!(matches!(engine.once("halt(7)"), Err(Error::Halted(7))));
    assert!(matches!(engine.once("foo("), Err(Error::Source(_))));
    assert_eq!(answers(&mut engine, "true."), ["true"]);
}

#[test]
fn engines_are_independent() {
    let mut changed = engine_with(
        ":- op(700, xfx, likes). :- set_prolog_flag(double_quotes, atom). append(mine, _, _). a likes b.",
    );
    let mut other = Engine::new();
    assert_eq!(
        answers(&mut changed, r#"X likes _, Y = "s", append(Z, _, _)"#),
        ["X = a, Y = s, Z = mine"]
    );
    assert_eq!(answers(&mut other, r#"append("s", [], Y)"#), ["Y = [115]"]);
    assert!(other.query("_ likes _").is_err());
}

#[test]
fn the_step_limit_is_for_each_query_and_cannot_be_caught() {
    let mut engine = engine_with("count(0) :- !. count(N) :- M is N - 1, count(M).");
    engine.set_step_limit(Some(5_000));
    for _ in 0..4 {
        assert_eq!(answers(&mut engine, "count(3000)"), ["true"]);
    }
    assert!(matches!(
        engine.once("catch(count(9000), _, true)"),
        Err(Error::StepLimit)
    ));
    assert!(matches!(
        engine.consult_str(":- count(9000)."),
        Err(Error::StepLimit)
    ));
}

#[test]
fn the_step_limit_ends_backtracking_that_makes_no_call() {
    let mut engine = engine_with(
        "fork(0) :- !.
         fork(N) :- M is N - 1, fork(M), ( true ; true ).
         search :- fork(100), fail.",
    );
    engine.set_step_limit(Some(1_000));
    assert!(matches!(engine.once("search"), Err(Error::StepLimit)));
}

#[test]
fn the_memory_limit_raises_an_error_that_can_be_caught() {
    let mut engine = engine_with(
        "deeper(N) :- M is N + 1, deeper(M), fail.
         longer(A) :- atom_concat(A, A, B), longer(B).
         shared(0, x) :- !.
         shared(N, f(T, T)) :- M is N - 1, shared(M, T).",
    );
    engine.set_memory_limit(4 << 20);
    let _output = engine.capture_output();
    for goal in [
        "deeper(0)",
        "shared(80, T), write(T)",
        "tab(1 << 60)",
        "format('~99999999999999999999c', [97])",
        "repeat, tab(9000), fail",
        "longer(a)",
    ] {
        assert_eq!(
            raised(&mut engine, goal),
            "resource_error(memory)",
            "{goal}"
        );
    }
}

#[test]
fn queries_leave_nothing_on_the_heap() {
    let mut engine = Engine::new();
    engine.set_memory_limit(2 << 20);
    let list = Term::list((0..10_000).map(Term::Int));
    for _ in 0..20 {
        let mut solutions = engine
            .query_with("member(_, _L)", &[("_L", list.clone())])
            .unwrap();
        solutions.next().unwrap().unwrap();
    }
}

#[test]
fn another_thread_can_stop_a_query() {
    let mut engine = Engine::new();
    let interrupter = engine.interrupter();
    let (done, is_done) = mpsc::channel::<()>();
    let stopper = thread::spawn(move || {
        while is_done.recv_timeout(Duration::from_millis(5)) == Err(mpsc::RecvTimeoutError::Timeout)
        {
            interrupter.interrupt();
        }
        interrupter.interrupt();
    });
    assert!(matches!(
        engine.once("catch((repeat, fail), _, true)"),
        Err(Error::Interrupted)
    ));
    drop(done);
    stopper.join().unwrap();
    assert_eq!(
        answers(&mut engine, "forall(between(1, 2000, _), true)"),
        ["true"]
    );
}

#[test]
fn a_term_a_million_deep_goes_in_comes_out_compares_prints_and_drops() {
    let term = nested(MILLION, Term::atom("a"));
    let mut engine = Engine::new();
    let solution = engine
        .query_with("T = T", &[("T", term.clone())])
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert!(solution["T"] == term);
    assert_eq!(term.to_string().len(), 1 + "f(,0)".len() * MILLION);
}

#[test]
fn shared_subterms_stay_shared() {
    let doubled = |leaf| {
        (0..200).fold(leaf, |half: Term, _| {
            Term::compound("f", [half.clone(), half])
        })
    };
    let mut engine = Engine::new();
    let bindings = [("T", doubled(Term::Int(1)))];
    let solution = engine
        .query_with("ground(T)", &bindings)
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert!(solution["T"] == doubled(Term::Int(1)));
    assert!(solution["T"] < doubled(Term::Int(2)));
}

#[test]
fn terms_are_ordered_as_the_engine_orders_them() {
    let goal = "msort([g(a), f(a, a), f(b), b, a, 2, 1.5, 1, 1.0, 9007199254740993, 9007199254740992.0, _], L)";
    let solution = Engine::new().once(goal).unwrap().unwrap();
    assert!(solution["L"].as_list().unwrap().is_sorted_by(|a, b| a < b));
}

#[test]
fn cyclic_terms_give_an_answer_or_an_error() {
    let mut engine = Engine::new();
    let output = engine.capture_output();
    assert!(matches!(engine.once("X = f(X)"), Err(Error::CyclicTerm)));
    engine
        .once("_X = f(_X, _X), _L = [a, b|_L], writeq(_X - _L), portray_clause(_L)")
        .unwrap();
    assert_eq!(output.take(), "f(...,...)-[a,b|...][a, b|...].\n");
    let error = engine.once("X = f(X), throw(X)").unwrap_err();
    assert_eq!(error.to_string(), "uncaught exception: f(...)");
    for goal in [
        "atom_codes(_, L)",
        "atomic_list_concat(L, _)",
        "flatten(L, _)",
        "memberchk(0, L)",
        "last(L, _)",
        "sum_list(L, _)",
        "max_list(L, _)",
        "phrase(G, _)",
        "bagof(_, G, _)",
        "op(1, fx, L)",
        "consult(L)",
    ] {
        let formal = raised(&mut engine, &format!("L = [97|L], G = (G, G), {goal}"));
        assert!(formal.starts_with("type_error("), "{goal} raised {formal}");
    }
}

/// A Rust check goes on in segments like this one, and its `Prop` may use an engine.
#[test]
fn deep_terms_are_read_on_a_small_stack_that_is_not_the_threads() {
    let mut engine = Engine::new();
    let goal = format!("_ = {}a{}", "f(".repeat(9000), ")".repeat(9000));
    let mut segment = contracts_runtime::__private::regcheck::Segment::new(128 << 10);
    assert!(segment.run(|| engine.once(&goal).unwrap().is_some()));
}
