//! What is proved, what that saves, and when it stops.

use contracts_runtime::Policy;
use logic_engine::{Engine, Error, OnViolation, Term};

use crate::{answer, change, engine, succeeds, violation};

const LISTS: &str = "
    :- pred join(A, B, C) : (list(int, A), list(int, B), var(C)) => list(int, C).
    join([], B, B).
    join([X|A], B, [X|C]) :- join(A, B, C).";

fn proving(program: &str) -> Engine {
    let mut engine = engine(Policy::Adaptive);
    change(&mut engine, |it| (it.prove, it.cache.audit) = (None, false));
    engine
        .consult_str(program)
        .unwrap_or_else(|error| panic!("{error}"));
    engine
}

fn nodes(engine: &mut Engine, goal: &str) -> u64 {
    engine.reset_stats();
    succeeds(engine, goal);
    engine.stats().nodes_visited
}

#[test]
fn proofs_are_on_under_adaptive_alone_unless_they_are_asked_for() {
    let goal = "numlist(1, 100, L), join(L, [], _)";
    let mut engine = proving(LISTS);
    assert_eq!(nodes(&mut engine, goal), 100);
    change(&mut engine, |it| it.prove = Some(false));
    assert!(nodes(&mut engine, goal) > 300);
    change(&mut engine, |it| {
        (it.prove, it.cache.policy) = (None, Policy::None)
    });
    assert!(nodes(&mut engine, goal) > 10_000);
    assert_eq!(engine.proved_literals(), 0);
    change(&mut engine, |it| it.prove = Some(true));
    assert_eq!(nodes(&mut engine, goal), 100);
}

#[test]
fn an_audit_makes_the_tests_that_are_proved() {
    let mut engine = proving(LISTS);
    change(&mut engine, |it| it.cache.audit = true);
    assert!(nodes(&mut engine, "numlist(1, 100, L), join(L, [], _)") > 300);
}

#[test]
fn a_settled_post_leaves_no_frame() {
    let loops = [
        "up(0, []) :- !, depth. up(N, [N|L]) :- M is N - 1, up(M, L).",
        "up(0, []) :- depth. up(N, [N|L]) :- N > 0, M is N - 1, up(M, L).",
        "up(N, []) :- N < 1, !, depth. up(N, [N|L]) :- M is N - 1, up(M, L).",
        "up(N, L) :- ( N =:= 0 -> L = [], depth ; L = [K|T], twice(N, K), M is N - 1, up(M, T) ).",
        "up(N, [N|L]) :- N >= 1, !, succ(M, N), up(M, L). up(_, []) :- depth.",
    ];
    for clauses in loops {
        let mut engine = proving(&format!(
            ":- pred up(N, L) : (nnegint(N), var(L)) => list(int, L). {clauses}
             twice(N, K) :- K is 2 * N. depth :- statistics(stack, Bytes), write(Bytes)."
        ));
        let output = engine.capture_output();
        succeeds(&mut engine, "up(10000, _)");
        assert!(output.take().parse::<u32>().unwrap() < 1000, "{clauses}");
    }
}

#[test]
fn types_are_carried_through_helpers_tests_and_branches() {
    let bodies = [
        "reverse(L, R), use(R)",
        "append(L, L, R), use(R)",
        "member(X, L), use([X])",
        "( integer(Y) -> use([Y|L]) ; use(L) )",
        "length(Y, N), use([N|L])",
        "arg(1, L, X), arg(2, L, T), use([X, X|T])",
        "split(L, A-B), use(B), use(A)",
        "L = [X|T], Z is X * 2 mod 7, use([Z|T])",
        "( Y == a -> R = L ; Y == b -> R = [] ; throw(Y) ), use(R)",
        "first(L, F), ( F = some(X) -> use([X]) ; true )",
    ];
    for body in bodies {
        let mut engine = proving("");
        let _warnings = engine.capture_warnings();
        let program = format!(
            ":- pred use(L) : list(int, L). use(_).
             :- pred go(L, Y) : list(int, L). go(L, Y) :- {body}.
             split([], []-[]). split([X|T], [X|B]-A) :- split(T, A-B).
             first([], none). first([X|_], some(X))."
        );
        engine.consult_str(&program).unwrap();
        let (text, calls) = (engine.expand(), body.matches("use(").count());
        let mark = match calls {
            1 => "/* proved at its 1 call */".to_owned(),
            _ => format!("/* proved at {calls} of {calls} calls */"),
        };
        assert!(text.contains(&mark), "{body}\n{text}");
    }
}

#[test]
fn a_caller_may_know_more_than_its_regtype_says() {
    let engine = proving(
        ":- pred use(L) : struct(L). use(_).
         :- pred go(L) : list(L). go([]) :- !. go(L) :- use(L).",
    );
    assert!(engine.expand().contains("/* proved at its 1 call */"));
}

#[test]
fn a_cut_rules_out_a_sentinel_that_looks_like_a_node() {
    let program = |first: &str| {
        format!(
            ":- regtype tree/1.
         tree(node([], [], [])).
         tree(node(L, K, R)) :- tree(L), int(K), tree(R).
         :- pred left(T, Seen) : tree(T).
         {first} :- !.
         left(node(L, _, _), Seen) :- left(L, Seen)."
        )
    };
    for (first, is_proved) in [
        ("left(node([], _, []), _)", true),
        ("left(node([], _, []), none)", false),
        ("left(node([], K, []), K)", false),
        ("left(node([], 0, []), _)", false),
    ] {
        let text = proving(&program(first)).expand();
        assert_eq!(text.contains("proved"), is_proved, "{first}");
    }
}

#[test]
fn expand_marks_what_is_proved_and_the_statistics_count_it() {
    let mut engine = proving(&format!("{LISTS} main(L) :- join(L, [1], _)."));
    let text = engine.expand();
    for line in [
        "reify_check(list(int,A),R0) /* proved at 1 of 2 calls */,",
        "reify_check(list(int,B),R1) /* proved at 2 of 2 calls */,",
        "reify_check(list(int,C),R4) /* proved */,",
    ] {
        assert!(text.contains(line), "{text}");
    }
    assert_eq!(
        (text.matches("proved").count(), engine.proved_literals()),
        (4, 4)
    );
    assert_eq!(
        answer(&mut engine, "check_statistics(proved, X)"),
        Term::Int(4)
    );
}

#[test]
fn a_predicate_that_is_loaded_again_is_proved_again() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("key.pl");
    std::fs::write(&file, "key(1).").unwrap();
    let mut engine = proving(":- pred two(K) => int(K). two(K) :- ( true ; true ), key(K).");
    engine.consult_file(&file).unwrap();
    succeeds(&mut engine, "two(_)");
    assert_eq!(engine.proved_literals(), 1);

    std::fs::write(&file, "key(a).").unwrap();
    let path = [("File", Term::atom(file.to_str().unwrap()))];
    let redone = engine
        .query_with("two(_), consult(File), fail", &path)
        .unwrap()
        .next();
    assert!(
        matches!(redone, Some(Err(Error::Violation(_)))),
        "{redone:?}"
    );
    assert_eq!(violation(&mut engine, "two(_)").function, "two/1");
    assert_eq!(engine.proved_literals(), 0);
}

#[test]
fn after_a_violation_that_is_recorded_each_later_one_is_too() {
    let mut engine = proving(LISTS);
    change(&mut engine, |it| it.on_violation = OnViolation::Record);
    assert_eq!(
        nodes(&mut engine, "numlist(1, 100, L), join(L, [], _)"),
        100
    );
    succeeds(&mut engine, "join([1, 2, a], [], _)");
    assert_eq!(engine.take_violations().len(), 3);
}

#[test]
fn proofs_that_keep_ending_take_no_more_memory() {
    let mut engine = proving(LISTS);
    let mut bytes_after = |rounds| {
        let goal = format!(
            "forall(between(1, {rounds}, _), ( join([1], [], L), setarg(1, L, 2) )), statistics(program, X)"
        );
        let bytes = answer(&mut engine, &goal);
        change(&mut engine, |_| {});
        bytes
    };
    bytes_after(20);
    assert_eq!(bytes_after(20), bytes_after(2000));
    assert_eq!(
        nodes(&mut engine, "numlist(1, 100, L), join(L, [], _)"),
        100
    );
}

#[test]
fn a_program_too_large_to_analyse_is_checked() {
    let chain = (0..300).map(|n| format!("p{n}(X) :- p{}(X).\n", n + 1));
    let table = (0..400).map(|n| format!("row({n}).\n"));
    let branches = "( X > 0 -> true ; true ), ".repeat(150);
    let mut engine = proving(&format!(
        ":- pred p0(X) => int(X). {} p300(a).
         :- pred last_row(X) => int(X). last_row(X) :- row(X). {} row(a).
         :- pred wide(X, Y) : int(X) => atm(Y). wide(X, Y) :- {branches} Y = X.",
        chain.collect::<String>(),
        table.collect::<String>(),
    ));
    for (goal, blamed) in [
        ("p0(_)", "p0/1"),
        ("last_row(_), fail", "last_row/1"),
        ("wide(1, _)", "wide/2"),
    ] {
        assert_eq!(violation(&mut engine, goal).function, blamed);
    }
}

#[test]
fn red_black_insertion_is_proved_however_it_is_written() {
    const LEFT_LEFT: &str = "balance_left(black, t(red, t(red, A, X, B), Y, C), Z, D, T) :- !,";
    const LEFT_RIGHT: &str = "balance_left(black, t(red, A, X, t(red, B, Y, C)), Z, D, T) :- !,";
    let rewritings: [&[(&str, &str)]; 7] = [
        &[],
        // The root is taken apart by the call itself.
        &[("add(T0, Key, T),\n    T = t(_, L, X, R)", "add(T0, Key, t(_, L, X, R))")],
        // The node is taken apart in the body.
        &[("add(t(Colour, L, X, R), Key, T) :-", "add(T0, Key, T) :- T0 = t(Colour, L, X, R),")],
        &[(LEFT_LEFT, "balance_left(black, L, Z, D, T) :- L = t(red, t(red, A, X, B), Y, C), !,")],
        &[(LEFT_RIGHT, "balance_left(black, L, Z, D, T) :- !,
            ( L = t(red, A, X, t(red, B, Y, C)) -> rotated(A, X, B, Y, C, Z, D, T) ; T = t(black, L, Z, D) ).
            unused(A, X, B, Y, C, Z, D, T) :-")],
        // One predicate has all four cases.
        &[("balance_left(Colour, L, X, R, t(Colour, L, X, R)).", ""), ("balance_left", "balance_right")],
        &[("rotated(A, X, B, Y, C, Z, D, t", ":- success balance_left(_, _, _, _, T) => nearly_rb_tree(T).
            rotated(A, X, B, Y, C, Z, D, t")],
    ];
    for changes in rewritings {
        let mut program = include_str!("../../src/bench/programs/okasaki.pl").to_owned();
        for (old, new) in changes {
            assert!(program.contains(old), "{old}");
            program = program.replace(old, new);
        }
        program += include_str!("../../src/bench/programs/driver.pl");
        let mut engine = proving(&format!(":- discontiguous balance_left/5. {program}"));
        assert_eq!(nodes(&mut engine, "main(50)"), 0, "{changes:?}");
    }
}

#[test]
fn code_that_gains_nothing_by_proofs_is_not_copied() {
    let bytes = [true, false].map(|prove| {
        let mut engine = proving(&format!("{LISTS} a(X) :- b(X), b(X). b(1)."));
        change(&mut engine, |it| it.prove = Some(prove));
        answer(&mut engine, "a(_), statistics(program, X)")
    });
    assert_eq!(bytes[0], bytes[1]);
}
