//! What whole-structure contracts cost, as multiples of the same insert without them.
//!
//! `cargo bench --bench structures [FILTER]`

#[path = "../support/mod.rs"]
mod support;

mod avl;
mod harness;
mod red_black;
mod rope;
mod threads;
mod treap;

use harness::Bench;

fn main() {
    let mut bench = Bench::new();
    red_black::run(&mut bench);
    avl::run(&mut bench);
    treap::run(&mut bench);
    rope::run(&mut bench);
    threads::run(&mut bench);
    bench.print_ratios();
}
