//! A check may start two pointers below a lent parameter, as the manual says.
#![forbid(unsafe_code)]
use contracts_runtime::{Regtype, requires, reset_stats, stats};

#[derive(Regtype)]
#[regtype(Positives = Nil | Cons(1.., Positives))]
enum List {
    Nil,
    Cons(i64, Box<List>),
}

fn tail(list: &List) -> &List {
    match list {
        List::Cons(_, tail) => tail,
        List::Nil => list,
    }
}

#[requires(Positives::holds(list))]
fn misses_below(list: &List, pointers: usize) -> u64 {
    reset_stats();
    assert!(Positives::holds(
        (0..pointers).fold(list, |list, _| tail(list))
    ));
    stats().misses
}

pub fn main() {
    let list = (0..1000).fold(List::Nil, |tail, _| List::Cons(1, Box::new(tail)));
    let misses = [0, 1, 2, 3].map(|pointers| misses_below(&list, pointers));
    println!("misses 0..=3 pointers below: {misses:?}");
    assert!(misses[2] < 10);
}
