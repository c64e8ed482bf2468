//! Entries end when they must and no sooner, in each of the ledger's less usual states.

use contracts_runtime::Policy;

use crate::{engine_with, succeeds, violation};

/// In a clause, unlike a query, only the bindings that a test means to make are trailed.
fn engine_for(body: &str) -> logic_engine::Engine {
    let mut engine = engine_with(
        ":- pred ints(L) : list(int, L).
         ints(_).
         :- pred whole(T) : gnd(T).
         whole(_).
         choice_point.
         choice_point :- fail.
         same(X, X).
         keep(_).",
    );
    let _warnings = engine.capture_warnings();
    engine.consult_str(&format!("test :- {body}.")).unwrap();
    engine
}

fn misses(body: &str) -> u64 {
    let mut engine = engine_for(body);
    succeeds(&mut engine, "test");
    engine.stats().misses
}

/// `M` is `[X|L]`. It passes inside `body`, and must fail once `X` is unbound again.
fn ends(length: usize, body: &str) {
    let start = format!("numlist(1, {length}, L), same(M, [X|L]), keep(f(Y, Z))");
    let mut engine = engine_for(&format!("{start}, choice_point, {body}, ints(M)"));
    let report = violation(&mut engine, "test");
    assert!(engine.stats().misses > length as u64, "too soon: {report}");
}

#[test]
fn an_entry_that_outlives_one_failure_is_ended_by_the_next() {
    let inner = "( X = 0, ( Y = 0, ints(M), fail ; true ), fail ; true )";
    ends(3, inner);
    ends(3, &format!("ints(L), {inner}"));
    ends(3, &format!("ints(L), Z = 0, {inner}"));
}

#[test]
fn an_entry_is_still_ended_after_the_ledger_is_tidied_or_moved() {
    ends(4200, "( X = 0, ints(M), fail ; true )");
    ends(
        3,
        "( X = 0, ints(M), garbage_collect, keep(_), fail ; true )",
    );
}

#[test]
fn an_entry_is_still_ended_after_a_collection_has_dropped_older_ones() {
    let dropped = "numlist(1, 50, Gone), choice_point, ints(Gone)";
    let body = "( X = 0, ints(M), garbage_collect, keep(_), fail ; true )";
    ends(3, &format!("{dropped}, {body}"));
}

#[test]
fn an_entry_is_ended_by_a_failure_that_also_frees_watched_cells() {
    let freed = "numlist(1, 5, Gone), choice_point, ints(Gone)";
    ends(3, &format!("( X = 0, ints(M), {freed}, fail ; true )"));
}

#[test]
fn a_check_for_groundness_watches_each_argument() {
    for term in ["f(X, a, a)", "f(a, X, a)", "f(a, a, X)"] {
        let body = format!("same(T, {term}), ( X = 0, whole(T), fail ; true ), whole(T)");
        let mut engine = engine_for(&body);
        let goal = violation(&mut engine, "test").goal.unwrap();
        assert!(goal.contains('_'), "too soon: {goal}");
    }
}

#[test]
fn an_entry_in_a_fixed_cache_depends_on_cells_below_the_depth_limit() {
    let mut engine = engine_for("same(M, [1, 2, 3, 4, X]), ( X = 0, ints(M), fail ; ints(M) )");
    for policy in [Policy::Lru, Policy::Direct] {
        let mut settings = engine.settings();
        settings.cache = policy.into();
        engine.configure(settings);
        violation(&mut engine, "test");
    }
}

#[test]
fn an_entry_that_outlives_a_failure_is_as_old_as_its_choice_point() {
    let body = "numlist(1, 100, L), same(M, [X|L]), keep(f(Y)), ( Y = 0, ints(L), fail ; true ),
                ( X = 0, ints(M), fail ; true ), ints(L)";
    assert_eq!(misses(body), 101);
}

#[test]
fn a_freed_cell_is_not_watched_though_nothing_was_unbound() {
    let body =
        "numlist(1, 10, L), ( numlist(1, 100, Gone), choice_point, ints(Gone), fail ; true ),
                length(Vs, 100), ( maplist(same(0), Vs), ints(L), fail ; true ), ints(L)";
    let by_clause = body.replace(
        "numlist(1, 100, Gone)",
        "same(Gone, [1, 2, 3, 4, 5, 6, 7, 8, 9])",
    );
    assert_eq!(misses(body), 110);
    assert_eq!(misses(&by_clause), 19);
}
