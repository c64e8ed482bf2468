//! Any program loads or is refused, and runs within its limits. No cache hit is wrong.

#![no_main]

#[cfg(not(fuzzing))]
compile_error!("build with `--cfg fuzzing`, which keeps the programs from reading files");

use std::io;

use contracts_runtime::Policy;
use libfuzzer_sys::fuzz_target;
use logic_engine::{Engine, Error};

/// The test programs, which seed this target, keep their goals in facts of these shapes.
const GOALS: [&str; 3] = [
    "main",
    "case(_, Goal, _), catch(Goal, error(E, _), (E = audit_failure(_), throw(E))), fail",
    "case(Goal, _), catch(Goal, error(E, _), (E = audit_failure(_), throw(E))), fail",
];

fn report(outcome: Result<(), Error>, program: &str) {
    if let Err(error) = outcome {
        let text = error.to_string();
        // These tell of a wrong hit, unless the program made the word up.
        let is_audit = text.contains("audit_failure") && !program.contains("audit_f");
        assert!(!is_audit, "{text}");
    }
}

fuzz_target!(|bytes: &[u8]| {
    let mut engine = Engine::new();
    engine.set_input(io::empty());
    engine.set_output(io::sink());
    let _warnings = engine.capture_warnings();
    engine.set_step_limit(Some(3_000));
    engine.set_memory_limit(4 << 20);
    engine.set_gc_threshold([None, Some(64)][bytes.len() / 4 % 2]);
    let mut settings = engine.settings();
    settings.cache.audit = true;
    settings.cache.policy = [
        Policy::Adaptive,
        Policy::Adaptive,
        Policy::Lru,
        Policy::Direct,
    ][bytes.len() % 4];
    engine.configure(settings);

    let program = String::from_utf8_lossy(bytes);
    report(engine.consult_str(&program), &program);
    engine.expand();
    for goal in GOALS {
        report(engine.once(goal).map(drop), &program);
    }
});
