//! Rust functions, contracts and regtypes in the engine.

mod contracts;
mod predicates;
mod regtypes;
mod values;

use logic_engine::{Engine, Error, OnViolation};

/// `Kind Name/Arity` of the violation that a goal ends with.
fn broken(engine: &mut Engine, goal: &str) -> String {
    match engine.query(goal).unwrap().find_map(Result::err) {
        Some(Error::Violation(report)) => format!("{} {}", report.kind, report.function),
        other => panic!("{goal} gave {other:?}"),
    }
}

fn respond(engine: &mut Engine, on_violation: OnViolation) {
    let mut settings = engine.settings();
    settings.on_violation = on_violation;
    engine.configure(settings);
}

fn switch_checks_off(engine: &mut Engine) {
    let mut settings = engine.settings();
    settings.checks = false;
    engine.configure(settings);
}
