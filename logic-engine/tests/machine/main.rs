//! The abstract machine, through the public interface.

mod limits;
mod programs;
mod random_clauses;
mod scale;

use logic_engine::Engine;

fn engine_with(program: &str) -> Engine {
    let mut engine = Engine::new();
    engine
        .consult_str(include_str!("programs/support.pl"))
        .unwrap();
    engine.consult_str(program).unwrap();
    engine
}

#[track_caller]
fn prove(engine: &mut Engine, goal: &str) {
    match engine.once(goal) {
        Ok(solution) => assert!(solution.is_some(), "{goal} failed"),
        Err(error) => panic!("{goal} raised {error}"),
    }
}
