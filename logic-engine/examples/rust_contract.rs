//! A contract written in Rust finds a bug in a predicate written in Prolog.

use contracts_runtime::pred;
use logic_engine::{Engine, Error, prolog};

#[prolog]
#[pred(calls = sorted.is_sorted(), success = ret.is_sorted() && ret.len() == sorted.len() + 1)]
fn insert(key: i64, sorted: &[i64]) -> Vec<i64>;

/// The second clause of `insert/3` drops a key that is already there.
const PROGRAM: &str = "
    insertion_sort(Keys, Sorted) :- foldl(insert, Keys, [], Sorted).

    insert(Key, [X|Xs], [X|Ys]) :- X < Key, !, insert(Key, Xs, Ys).
    insert(Key, [Key|Xs], [Key|Xs]) :- !.
    insert(Key, Xs, [Key|Xs]).
";

fn main() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.consult_str(PROGRAM)?;
    engine.add_contract(insert())?;

    for goal in [
        "insertion_sort([3, 1, 2], S)",
        "insertion_sort([3, 1, 3], S)",
    ] {
        match engine.once(goal) {
            Ok(Some(solution)) => println!("{goal} gives {solution}"),
            Ok(None) => println!("{goal} fails"),
            Err(error) => println!("{goal} stops:\n{error}"),
        }
    }
    Ok(())
}
