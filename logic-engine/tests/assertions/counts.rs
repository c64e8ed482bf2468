//! The cache's statistics, and the memory that its ledger takes.

use contracts_runtime::{CacheConfig, Policy};
use logic_engine::{Engine, Term};

use crate::{answer, engine, engine_with, succeeds};

const PROGRAM: &str = "
    :- pred ints(L) : list(int, L).
    ints(_).
    :- success gives(L) => list(int, L).
    gives([1]).
    :- regtype either/1.
    either(end).
    either(fork(X, _)) :- either(X).
    either(fork(_, X)) :- either(X).
    :- pred an_either(X) : either(X).
    an_either(_).
    :- prop small/1.
    small(N) :- N < 9.
    :- pred smalls(L) : list(small, L).
    smalls(_).

    choice_point.
    choice_point :- fail.
    same(X, X).
    growth(Goal, Bytes) :-
        statistics(memory, [Before|_]), Goal, statistics(memory, [After|_]),
        Bytes is After - Before.";

/// Nodes visited, hits, misses and the greatest depth.
fn counts(engine: &mut Engine, goal: &str) -> [u64; 4] {
    engine.reset_stats();
    succeeds(engine, goal);
    let stats = engine.stats();
    [
        stats.nodes_visited,
        stats.hits,
        stats.misses,
        stats.max_depth,
    ]
}

fn growth(engine: &mut Engine, before: &str, goal: &str) -> i64 {
    match answer(engine, &format!("{before}, growth(({goal}), X)")) {
        Term::Int(bytes) => bytes,
        other => panic!("{other}"),
    }
}

#[test]
fn a_glance_and_a_walk_count_alike() {
    let mut engine = engine_with(PROGRAM);
    for length in [1, 3, 6, 7, 50] {
        let goal = format!("numlist(1, {length}, _L), ints(_L), ints(_L), ints(_L)");
        assert_eq!(counts(&mut engine, &goal), [length + 2, 2, length, length]);
    }
    assert_eq!(counts(&mut engine, "ints([])"), [0; 4]);
    assert_eq!(counts(&mut engine, "gives(_)"), [1, 0, 1, 1]);
}

#[test]
fn a_type_that_is_not_cached_takes_no_room_in_a_fixed_cache() {
    for policy in [Policy::Lru, Policy::Direct] {
        let mut cache = CacheConfig::new(policy);
        cache.size = 1;
        let mut engine = engine(cache);
        engine.consult_str(PROGRAM).unwrap();
        let goal = "same(_L, [1]), ints(_L), smalls([1, 2, 3]), ints(_L)";
        assert_eq!(counts(&mut engine, goal)[1], 1);
        assert_eq!(engine.stats().evictions, 0);
    }
}

#[test]
fn only_marks_on_old_structures_take_memory() {
    let mut engine = engine_with(PROGRAM);
    assert!(growth(&mut engine, "numlist(1, 1000, _L)", "ints(_L)") < 200);
    // A word for each mark, and a bit for each cell.
    let bytes = growth(
        &mut engine,
        "numlist(1, 2000, _L), choice_point",
        "ints(_L)",
    );
    assert!((16_700..17_500).contains(&bytes), "{bytes}");
}

#[test]
fn a_collection_drops_the_records_that_a_cut_made_needless() {
    let mut engine = engine_with(PROGRAM);
    let before = "numlist(1, 1000, _L), garbage_collect, same(_, _)";
    let goal = "once((choice_point, ints(_L))), garbage_collect, same(_, _)";
    let bytes = growth(&mut engine, before, goal);
    assert!(bytes < 2_000, "{bytes}");
}

#[test]
fn a_loop_driven_by_failure_does_not_fill_the_ledger() {
    let mut engine = engine_with(PROGRAM);
    let round = "numlist(1, 500, _L), once((choice_point, ints(_L)))";
    let bytes = growth(
        &mut engine,
        "true",
        &format!("forall(between(1, 30, _), ({round}))"),
    );
    assert!(bytes < 50_000, "{bytes}");
}

#[test]
fn under_its_memory_cap_the_cache_evicts_nothing() {
    let mut engine = engine_with(PROGRAM);
    let goal = "numlist(1, 4200, _L), choice_point, ints(_L), ints(_L)";
    assert_eq!(counts(&mut engine, goal)[1..3], [1, 4200]);
    assert_eq!(engine.stats().evictions, 0);
}

#[test]
fn a_cycle_costs_little_more_than_it_takes_to_notice() {
    let mut engine = engine_with(PROGRAM);
    let goal = "\\+ \\+ (_A = fork(_A, _B), _B = fork(_B, _A), catch(an_either(_A), _, true))";
    let [nodes, ..] = counts(&mut engine, goal);
    assert!(nodes < 1_000, "{nodes}");
}

#[test]
fn a_late_failure_is_not_repeated() {
    let mut engine = engine(Policy::None);
    let program = "
        :- regtype late/1.
        late(end).
        late(n(L, X)) :- list(int, L), late(X).
        late(n(L, X)) :- list(num, L), late(X).
        :- pred a_late(X) : late(X).
        a_late(_).
        levels(0, oops) :- !.
        levels(N, n([1, 2, 3, 4, 5, 6], T)) :- M is N - 1, levels(M, T).";
    engine.consult_str(program).unwrap();
    let [nodes, ..] = counts(&mut engine, "levels(10, _T), catch(a_late(_T), _, true)");
    assert!(nodes < 1_000, "{nodes}");
}

/// Only a glance does this, so it shows that the wrappers take one.
#[test]
fn a_new_structure_is_marked_for_each_type_that_has_its_constructor() {
    let mut engine = engine_with(
        ":- regtype one/1.  one(end).  one(s(X)) :- one(X).
         :- regtype other/1.  other(s(X)) :- one(X).
         :- pred an_other(X) : other(X).  an_other(_).
         :- pred a_one(X) : one(X).  a_one(_).
         :- success gives(X) => one(X).  gives(s(s(end))).
         same(X, X).
         called :- same(T, s(s(s(s(s(s(end))))))), a_one(T), an_other(T).
         returned :- gives(T), an_other(T).",
    );
    assert_eq!(counts(&mut engine, "called")[1..3], [1, 6]);
    assert_eq!(counts(&mut engine, "returned")[1..3], [1, 2]);
}
