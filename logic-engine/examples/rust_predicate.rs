//! A Rust function with a contract, called from Prolog.

use contracts_runtime::pred;
use logic_engine::{Engine, Error};

#[pred(calls = sorted.is_sorted(), success = ret.is_none_or(|at| sorted[at] == key))]
fn position(sorted: &[i64], key: i64) -> Option<usize> {
    sorted.binary_search(&key).ok()
}

const PROGRAM: &str = r#"
    report(List, Key) :-
        catch(describe(List, Key), error(assertion_violation(Kind, Culprit), _),
              format("~w: ~w broke the ~w condition~n", [List, Culprit, Kind])).

    describe(List, Key) :- position(List, Key, At), !, format("~w has ~w at ~w~n", [List, Key, At]).
    describe(List, Key) :- format("~w has no ~w~n", [List, Key]).
"#;

fn main() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.register("position", position)?;
    engine.consult_str(PROGRAM)?;
    engine.once("report([2, 3, 5], 5), report([2, 3, 5], 4), report([5, 3, 2], 5)")?;

    // Uncaught, a violation is an error with a report. It is never a panic.
    if let Err(violation) = engine.once("position([5, 3, 2], 5, _)") {
        println!("\n{violation}");
    }
    Ok(())
}
