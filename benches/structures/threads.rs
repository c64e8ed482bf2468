//! Two threads that check one shared `Arc` tree, over one thread that does half the work. If they
//! took turns, the ratio would be 2.

use crate::harness::Bench;
use crate::support::{arc, key};
use std::hint::black_box;
use std::sync::LazyLock;
use std::thread;
use std::time::Instant;

const SIZE: u64 = 100_000;

pub fn run(bench: &mut Bench) {
    let tree = LazyLock::new(|| (0..SIZE).fold(None, |tree, n| arc::insert(&tree, key(n))));
    let on_threads = |threads, rounds| {
        let tree: &arc::Link = &tree;
        // Each round fills a cache from nothing, and then finds the root in it many times.
        let check = || {
            for _ in 0..rounds {
                contracts_runtime::clear_cache();
                assert!((0..SIZE).all(|_| arc::is_valid(black_box(tree))));
            }
        };
        let start = Instant::now();
        thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(check))));
        start.elapsed()
    };
    bench.compare(
        ("shared Arc tree", "two threads", SIZE),
        &mut |rounds| on_threads(1, rounds),
        &mut |rounds| on_threads(2, rounds),
    );
}
