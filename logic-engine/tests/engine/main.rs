//! The engine as its users see it: built-ins, source text, the Rust API and the command line.

mod api;
#[cfg(feature = "cli")]
mod cli;
mod conformance;
mod cyclic_lists;
mod encodings;
mod interop;
mod layers;
mod loading;
mod modules;
mod random;
mod round_trip;
mod streams;
mod syntax;
#[cfg(feature = "cli")]
mod test_command;
#[cfg(feature = "cli")]
mod unknown_properties;

use logic_engine::{Diagnostic, Engine, Error};

fn engine_with(program: &str) -> Engine {
    let mut engine = Engine::new();
    engine
        .consult_str(program)
        .unwrap_or_else(|error| panic!("{error}"));
    engine
}

/// Every solution, as text.
fn answers(engine: &mut Engine, goal: &str) -> Vec<String> {
    let solutions = engine.query(goal).unwrap_or_else(|error| panic!("{error}"));
    solutions
        .map(|solution| {
            solution
                .unwrap_or_else(|error| panic!("{error}"))
                .to_string()
        })
        .collect()
}

/// The first argument of the `error/2` that a goal raises.
fn raised(engine: &mut Engine, goal: &str) -> String {
    match engine.once(goal) {
        Err(Error::Uncaught(ball)) => ball.args()[0].to_string(),
        other => panic!("{goal} gave {other:?}"),
    }
}

fn diagnostics(outcome: Result<(), Error>) -> Vec<Diagnostic> {
    match outcome {
        Err(Error::Source(diagnostics)) => diagnostics,
        other => panic!("expected errors in the source, got {other:?}"),
    }
}

/// A new directory that holds these files.
fn directory_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    directory
}
