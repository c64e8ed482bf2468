//! Limits on memory and steps, and interrupts.

use logic_engine::Error;

use crate::{engine_with, prove};

const RUNAWAYS: &str = "
    frames :- frames, same(_, _).
    heap(L) :- heap([x|L]), L = [].
    list(L) :- list([x|L]).
    choices :- ( choices ; true ).
    solutions :- findall(X, between(1, inf, X), _).
    clauses :- between(1, inf, X), assertz(fact(X)), fail.
    spin :- spin.
";

#[test]
fn runaway_programs_raise_a_catchable_error() {
    let mut engine = engine_with(RUNAWAYS);
    engine.set_memory_limit(2 << 20);
    for goal in [
        "frames",
        "heap([])",
        "list([])",
        "choices",
        "solutions",
        "length(_, 100000000)",
        "clauses",
    ] {
        prove(
            &mut engine,
            &format!("raises({goal}, resource_error(memory)), length(_, 1000)"),
        );
    }
    prove(
        &mut engine,
        "retractall(fact(_)), raises(frames, resource_error(memory))",
    );
}

#[test]
fn a_loop_that_makes_garbage_stays_in_constant_memory() {
    let mut engine = engine_with(
        "loop(0, _) :- !.
         loop(N, s(_, A)) :- M is N - 1, catch(same(S, s(A, [N, N])), _, true), loop(M, S).",
    );
    // The loop allocates some thirty times the limit.
    engine.set_memory_limit(1 << 20);
    prove(&mut engine, "loop(250000, s(a, b))");
}

#[test]
fn the_step_limit_stops_every_kind_of_loop() {
    let mut engine = engine_with(RUNAWAYS);
    engine.set_step_limit(Some(5000));
    for goal in [
        "spin",
        "repeat, fail",
        "between(1, inf, _), fail",
        "catch(spin, _, true)",
    ] {
        assert!(matches!(engine.once(goal), Err(Error::StepLimit)), "{goal}");
    }
    prove(&mut engine, "forall(between(1, 100, X), X > 0)");
}

#[test]
fn an_interrupt_stops_one_query() {
    let mut engine = engine_with(RUNAWAYS);
    let interrupter = engine.interrupter();
    let mut solutions = engine.query("true ; catch(spin, _, true)").unwrap();
    assert!(solutions.next().unwrap().is_ok());
    interrupter.interrupt();
    assert!(matches!(solutions.next(), Some(Err(Error::Interrupted))));
    drop(solutions);
    prove(&mut engine, "forall(between(1, 1000, X), X > 0)");
}

#[test]
fn internal_predicates_cannot_damage_the_machine() {
    let mut engine = engine_with("");
    prove(
        &mut engine,
        "catch(( member(X, [1, 2]) *-> '$cut'(-5) ; true ), _, true), '$cut'(999), X == 1",
    );
    prove(&mut engine, "'$bag_add'(a), '$bag_close'(L, []), L == []");
    assert!(engine.once("'$cut'(0), fail").unwrap().is_none());
}
