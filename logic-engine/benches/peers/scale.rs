//! How this engine's memory and loading time grow with the size of the job.

use std::time::Instant;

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

/// Seconds to consult a predicate and call it once, which compiles and indexes it.
fn loading_time(clauses: usize) -> Result<f64, Error> {
    let program: String = (0..clauses)
        .map(|n| format!("e({n}, f(X, key{})) :- X > {n}.\n", n % 1000))
        .collect();
    let mut engine = Engine::new();
    let start = Instant::now();
    engine.consult_str(&program)?;
    engine.once("e(7, f(8, _))")?;
    Ok(start.elapsed().as_secs_f64())
}

pub fn report() -> Result<(), Error> {
    for steps in [1_000_000, 100_000_000] {
        println!(
            "A loop of {steps} steps peaks at {} bytes.",
            peak_memory(steps)?
        );
    }
    let (small, large) = (loading_time(10_000)?, loading_time(100_000)?);
    println!(
        "100000 clauses load in {large:.2} s, {:.1} times as long as 10000.\n",
        large / small
    );
    Ok(())
}
