//! How this engine's memory grows with the length of a run.

use logic_engine::{Engine, Error};

const GARBAGE_LOOP: &str = "
    loop(0, _) :- !.
    loop(N, s(_, Last)) :- M is N - 1, loop(M, s(Last, [N, N])).
";

/// The most bytes that the engine had in use during a loop that makes garbage at each step.
fn peak_memory(steps: u64) -> Result<String, Error> {
    let mut engine = Engine::new();
    engine.consult_str(GARBAGE_LOOP)?;
    let output = engine.capture_output();
    engine.once(&format!(
        "loop({steps}, s(a, b)), statistics(peak_memory, Bytes), write(Bytes)"
    ))?;
    Ok(output.take())
}

pub fn report() -> Result<(), Error> {
    for steps in [1_000_000, 100_000_000] {
        println!(
            "A loop of {steps} steps peaks at {} bytes.",
            peak_memory(steps)?
        );
    }
    println!();
    Ok(())
}
