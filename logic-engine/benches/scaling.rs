//! Time and memory for jobs of the largest sizes, as ratios to a tenth of each.
//!
//! `cargo bench -p logic-engine --bench scaling`
//!
//! A job loads a program and uses every part of it. Time is the processor's, the best of several
//! runs. Memory is the peak of all allocations. Neither counts the empty engine.

use std::time::Duration;

use cpu_time::ThreadTime;
use logic_engine::{Engine, Error};
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Each size is run again for this long.
const PATIENCE: Duration = Duration::from_millis(500);

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn clauses(count: usize) -> String {
    repeated(count, |n| {
        format!("e({n}, f(X, k{})) :- X > {n}.\n", n % 1000)
    }) + &format!("main :- forall(between(1, {count}, N), (M is N - 1, e(M, f(N, _)))).")
}

fn constructors(count: usize) -> String {
    repeated(count, |n| format!("big(f{n}(X)) :- big(X).\n"))
        + &format!(
            "big(end).  :- regtype big/1.  :- pred p(X) : big(X).  p(_).
             main :- forall(between(1, {count}, N),
                            (M is N - 1, atom_concat(f, M, F), T =.. [F, f0(end)], p(T)))."
        )
}

fn assertions(count: usize) -> String {
    let case = |n| format!(":- pred p(K, V) : member(K, [{n}]) => member(V, [{n}]).\n");
    repeated(count, case)
        + &format!("p(K, K).  main :- forall(between(1, {count}, N), (K is N - 1, p(K, _))).")
}

fn syntax_errors_on_one_line(count: usize) -> String {
    "a b. ".repeat(count) + "main."
}

/// Seconds and bytes.
fn measure(program: &str) -> (f64, f64) {
    let (began, mut best, mut bytes) = (ThreadTime::now(), Duration::MAX, 0);
    while began.elapsed() < PATIENCE {
        let mut engine = Engine::new();
        let before = ALLOCATOR.current_usage();
        ALLOCATOR.reset_peak_usage();
        let start = ThreadTime::now();
        match engine.consult_str(program) {
            Ok(()) => {}
            Err(Error::Source(errors)) => {
                assert!(
                    errors
                        .iter()
                        .all(|it| it.to_string().contains("syntax error"))
                );
            }
            Err(error) => panic!("{error}"),
        }
        assert!(engine.once("main").unwrap().is_some());
        best = best.min(start.elapsed());
        bytes = ALLOCATOR.peak_usage() - before;
    }
    (best.as_secs_f64(), bytes as f64)
}

fn report(job: &str, size: usize, program: fn(usize) -> String) {
    let (tenth, whole) = (measure(&program(size / 10)), measure(&program(size)));
    println!(
        "{size:>7} {job:<26} {:>9.2} ms {:>5.1}x {:>9.0} KiB {:>5.1}x",
        whole.0 * 1e3,
        whole.0 / tenth.0,
        whole.1 / 1024.0,
        whole.1 / tenth.1
    );
}

fn main() {
    println!("Time and peak memory, each with its ratio to a tenth of the job:");
    report("clauses in a file", 100_000, clauses);
    report("constructors of a regtype", 1_000, constructors);
    report("assertions on a predicate", 100, assertions);
    report(
        "syntax errors on one line",
        100_000,
        syntax_errors_on_one_line,
    );
}
