//! How much work checks do, counted in nodes.

use std::fmt::Write;

use contracts_runtime::{CacheConfig, Policy};
use logic_engine::Engine;

use crate::{answer, engine, engine_with, succeeds, violation};

const LISTS: &str = "
    :- pred ints(L) : list(int, L).
    ints(_).
    :- pred nums(L) : list(num, L).
    nums(_).
    :- pred count(L, N) : list(int, L) => int(N).
    count([], 0).
    count([_|T], N) :- count(T, M), N is M + 1.
    same(X, X).";

/// The nodes that a goal's checks had to look inside.
fn misses(engine: &mut Engine, goal: &str) -> u64 {
    let before = engine.stats().misses;
    succeeds(engine, goal);
    engine.stats().misses - before
}

/// The same for a goal in which `_L` is a list of 1,000 integers.
fn misses_on_list(goal: &str) -> u64 {
    misses(
        &mut engine_with(LISTS),
        &format!("numlist(1, 1000, _L), {goal}"),
    )
}

#[test]
fn a_check_on_each_recursive_call_walks_the_list_once() {
    assert_eq!(misses_on_list("count(_L, _)"), 1000);
    let mut uncached = engine(Policy::None);
    uncached.consult_str(LISTS).unwrap();
    assert_eq!(
        misses(&mut uncached, "numlist(1, 100, _L), count(_L, _)"),
        5050
    );
}

#[test]
fn a_term_keeps_an_entry_for_each_of_its_types() {
    assert_eq!(
        misses_on_list("ints(_L), nums(_L), ints(_L), nums(_L)"),
        2000
    );
}

#[test]
fn entries_outlive_failures_that_unbind_nothing_in_the_term() {
    assert_eq!(misses_on_list("forall(between(1, 50, _), ints(_L))"), 1000);
    let nested =
        "same(_T, f(_I, _J)), ( between(1, 7, _I), between(1, 7, _J), ints(_L), fail ; true )";
    assert_eq!(misses_on_list(nested), 1000);
    assert_eq!(
        misses_on_list("catch(( ints(_L), throw(out) ), out, ints(_L))"),
        1000
    );
}

#[test]
fn a_variable_is_not_mistaken_for_the_checked_term_that_had_its_address() {
    let released = "\\+ \\+ ( numlist(1, 100, _Gone), once(( between(1, 2, _), ints(_Gone) )) )";
    let bound =
        "length(_Vs, 100), forall(( between(1, 50, _I), maplist(same(_I), _Vs) ), ints(_L))";
    assert_eq!(misses_on_list(&format!("{released}, {bound}")), 1100);
}

#[test]
fn undoing_a_binding_spares_the_entries_made_before_it() {
    let goal = "ints(_L), same(_M, [_X|_L]), ( between(1, 50, _X), ints(_M), fail ; true )";
    assert_eq!(misses_on_list(goal), 1050);
}

#[test]
fn entries_outlive_collections() {
    assert_eq!(
        misses_on_list("ints(_L), garbage_collect, same(_, _), ints(_L)"),
        1000
    );
}

#[test]
fn changing_an_unchecked_term_ends_no_entry() {
    let goal = "same(_C, count(0)), forall(between(1, 50, _I), ( setarg(1, _C, _I), ints(_L) ))";
    assert_eq!(misses_on_list(goal), 1000);
}

#[test]
fn past_its_memory_cap_the_cache_evicts_and_stays_right() {
    let mut cache = CacheConfig::new(Policy::Adaptive);
    cache.memory_cap = 1000;
    let mut engine = engine(cache);
    engine.consult_str(LISTS).unwrap();
    let goal =
        "numlist(1, 6000, _L), same(_M, [_X|_L]), ( _X = 0, ints(_M), ints(_M), fail ; ints(_M) )";
    violation(&mut engine, goal);
    assert!(engine.stats().evictions >= 6000);
}

/// Algorithm 1 with a depth limit of 2 remembers the first two cells of a list and no more.
#[test]
fn fixed_caches_admit_by_depth_and_hold_what_fits() {
    for policy in [Policy::Lru, Policy::Direct] {
        let misses_with = |size, goal| {
            let mut cache = CacheConfig::new(policy);
            cache.size = size;
            let mut engine = engine(cache);
            engine.consult_str(LISTS).unwrap();
            let start = "numlist(1, 10, _L), _L = [_|_Second], _Second = [_|_Third], ints(_L)";
            (
                misses(&mut engine, &format!("{start}, {goal}")) - 10,
                engine.stats().evictions,
            )
        };
        assert_eq!(misses_with(256, "ints(_L), ints(_Second)"), (0, 0));
        assert_eq!(misses_with(256, "ints(_Third)"), (8, 0));
        assert_eq!(misses_with(1, "ints(_L)"), (0, 1));
        assert_eq!(misses_with(1, "ints(_Second)").0, 9);
    }
}

#[test]
fn overlapping_clauses_take_linear_work_under_every_policy() {
    let program = "
        :- regtype late/1.
        late(end).
        late(n(X, Y)) :- late(X), list(int, Y).
        late(n(X, Y)) :- late(X), list(atm, Y).
        :- pred p(X) : (late(X) ; nonvar(X)).
        p(_).
        levels(0, T, T) :- !.
        levels(N, T0, T) :- M is N - 1, levels(M, n(T0, [a]), T).";
    for policy in [Policy::Adaptive, Policy::Lru, Policy::None] {
        for bottom in ["end", "oops"] {
            let mut engine = engine(policy);
            engine.consult_str(program).unwrap();
            let misses = misses(&mut engine, &format!("levels(1000, {bottom}, _T), p(_T)"));
            assert!(
                (1000..8000).contains(&misses),
                "{policy}, {bottom}: {misses}"
            );
        }
    }
}

#[test]
fn a_literal_that_assertions_share_runs_once_on_entry_and_once_on_exit() {
    let program = "
        :- prop noisy/1.
        noisy(_) :- write(x).
        :- pred p(X, Y) : (noisy(X), var(Y)) => noisy(X).
        :- pred p(X, Y) : (int(X), noisy(X)) => (noisy(X), int(Y)).
        p(_, 1).
        :- pred q(L, Y) : (list(L), int(Y)).
        :- pred q(L, Y) : (list(L), atm(Y)).
        q(_, _).";
    let mut engine = engine(Policy::None);
    engine.consult_str(program).unwrap();
    let output = engine.capture_output();
    succeeds(&mut engine, "p(1, _)");
    assert_eq!(output.take(), "xx");
    assert_eq!(misses(&mut engine, "q([1, 2, 3], a)"), 3);
}

#[test]
fn a_predicate_with_no_post_due_keeps_its_last_call() {
    let mut engine = engine_with(
        ":- pred loop(N) : int(N).
         :- pred loop(N) : atm(N) => int(N).
         loop(0) :- !.
         loop(N) :- M is N - 1, loop(M).",
    );
    engine.set_memory_limit(2 << 20);
    succeeds(&mut engine, "loop(150000)");
}

#[test]
fn a_loop_that_hands_its_result_on_keeps_one_exit_check() {
    let mut engine = engine_with(
        ":- pred sum(N, S0, S) : (int(N), int(S0)) => int(S).
         sum(0, S, S) :- !.
         sum(N, S0, S) :- M is N - 1, S1 is S0 + N, sum(M, S1, S).",
    );
    engine.set_memory_limit(2 << 20);
    succeeds(&mut engine, "sum(100000, 0, _)");
}

#[test]
fn a_deep_term_is_checked_and_explained_without_overflow() {
    let mut engine = engine_with(
        ":- regtype tree/1.
         tree(leaf).
         tree(t(L, R)) :- tree(L), tree(R).
         :- pred p(T) : tree(T).
         p(_).
         lean(0, T, T) :- !.
         lean(N, T0, T) :- M is N - 1, lean(M, t(T0, leaf), T).",
    );
    assert_eq!(misses(&mut engine, "lean(50000, leaf, _T), p(_T)"), 50_000);
    let report = violation(&mut engine, "lean(50000, oops, _T), p(_T)");
    assert_eq!(
        report.cases[0].literals[0]
            .mismatch
            .as_ref()
            .unwrap()
            .path()
            .len(),
        50_000
    );
}

#[test]
fn a_regtype_may_have_a_thousand_constructors() {
    let mut program = ":- regtype big/1. :- pred p(X) : big(X). p(_).\n".to_owned();
    for n in 0..500 {
        writeln!(program, "big(a{n}). big(f{n}(X)) :- big(X).").unwrap();
    }
    let mut engine = engine_with(&program);
    assert_eq!(misses(&mut engine, "p(f499(f0(f250(a499))))"), 3);
    violation(&mut engine, "p(f499(a500))");
    violation(&mut engine, "p(f500(a0))");
}

#[test]
fn a_predicate_may_have_a_hundred_assertions() {
    let mut program = "p(_, Y, Y).\n".to_owned();
    for n in 0..100 {
        writeln!(
            program,
            ":- pred p(K, _, Y) : member(K, [k{n}]) => member(Y, [v{n}])."
        )
        .unwrap();
    }
    let mut engine = engine_with(&program);
    for n in [0, 31, 32, 64, 99] {
        assert_eq!(
            answer(&mut engine, &format!("p(k{n}, v{n}, X)")).to_string(),
            format!("v{n}")
        );
        let report = violation(&mut engine, &format!("p(k{n}, v1, _)"));
        assert_eq!(
            report
                .cases
                .iter()
                .map(|case| case.line)
                .collect::<Vec<_>>(),
            [n + 2]
        );
    }
    assert_eq!(violation(&mut engine, "p(k100, _, _)").cases.len(), 100);
}
