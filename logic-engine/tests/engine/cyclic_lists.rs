//! The library gives an answer or an error on a cyclic list.

use logic_engine::Engine;

use crate::raised;

const LISTS: &str = "L = [1, 2|L], Same = [k-v|Same], Pairs = [a-1, b-2|Pairs]";

#[test]
fn a_walk_with_no_end_is_a_type_error() {
    let mut engine = Engine::new();
    engine.set_step_limit(Some(1_000_000));
    let goals = "
        member(x, L); append(_, [x], L); append(L, [], _); suffix([x], L); nextto(x, _, L);
        nth0(_, L, x); nth1(_, L, x, _); select(x, L, _); select(x, L, y, _); reverse(L, _);
        permutation(L, _); delete(L, x, _); subtract(L, [], _); intersection(L, [], _);
        union(L, [], _); subset(L, [1, 2]); ord_memberchk(3, L); ord_subset([3], L);
        ord_subtract(L, [], _); pairs_keys(Same, _); group_pairs_by_key(Same, _);
        group_pairs_by_key(Pairs, _); maplist(integer, L); maplist(succ, L, _);
        maplist(plus, L, L, _); maplist(any, L, L, L, _); foldl(plus, L, 0, _);
        foldl(any, L, L, 0, _); include(integer, L, _); list(int, L); memberchk(x, L)";
    engine.consult_str("any(_, _, _, _).").unwrap();
    for goal in goals.split(';') {
        let error = raised(&mut engine, &format!("{LISTS}, {goal}"));
        assert!(error.starts_with("type_error(list,"), "{goal}: {error}");
    }
}

#[test]
fn a_walk_that_can_end_does() {
    let mut engine = Engine::new();
    let goal = "\\+ \\+ (L = [1, 2|L], once(member(2, L)), nth0(50001, L, 2),
                         length(Long, 200000), append(Long, _, L))";
    assert!(engine.once(goal).unwrap().is_some());
}

#[test]
fn a_programs_own_definition_is_left_alone() {
    let mut engine = crate::engine_with("append([_|Xs], _, _) :- append(Xs, _, _).");
    engine.set_step_limit(Some(50_000));
    let outcome = engine.once("L = [1|L], append(L, _, _)");
    assert!(matches!(outcome, Err(logic_engine::Error::StepLimit)));
}
