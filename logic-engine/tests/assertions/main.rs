//! Assertions on engine predicates, as a Prolog programmer meets them.

mod analysis;
mod audit;
mod cases;
mod counts;
mod differential;
mod expand;
mod invalidation;
mod loading;
mod proofs;
mod reports;
mod work;

use contracts_runtime::CacheConfig;
use logic_engine::{Engine, OnViolation, Settings, Term};

/// An engine that throws on a violation, whichever cargo features are on. It proves nothing, so
/// that every test goes to the cache.
fn engine(cache: impl Into<CacheConfig>) -> Engine {
    let mut engine = Engine::new();
    let mut settings = engine.settings();
    settings.checks = true;
    settings.cache = cache.into();
    settings.on_violation = OnViolation::Throw;
    settings.prove = Some(false);
    engine.configure(settings);
    engine
}

fn change(engine: &mut Engine, edit: impl FnOnce(&mut Settings)) {
    let mut settings = engine.settings();
    edit(&mut settings);
    engine.configure(settings);
}

/// The same with the default policy, unaudited, and a program loaded.
fn engine_with(program: &str) -> Engine {
    let mut cache = CacheConfig::new(contracts_runtime::Policy::Adaptive);
    cache.audit = false;
    let mut engine = engine(cache);
    engine
        .consult_str(program)
        .unwrap_or_else(|error| panic!("{error}"));
    engine
}

#[track_caller]
fn succeeds(engine: &mut Engine, goal: &str) {
    let solution = engine
        .once(goal)
        .unwrap_or_else(|error| panic!("{goal}: {error}"));
    assert!(solution.is_some(), "{goal} failed");
}

/// The value of `X` in the first solution.
#[track_caller]
fn answer(engine: &mut Engine, goal: &str) -> Term {
    let solution = engine
        .once(goal)
        .unwrap_or_else(|error| panic!("{goal}: {error}"));
    solution.expect("a solution")["X"].clone()
}

#[track_caller]
fn violation(engine: &mut Engine, goal: &str) -> contracts_runtime::Violation {
    match engine.once(goal) {
        Err(logic_engine::Error::Violation(violation)) => *violation,
        other => panic!("{goal} gave {other:?}"),
    }
}
