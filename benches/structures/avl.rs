//! The full AVL invariant, on a persistent tree and on a mutable one.

use crate::harness::{Bench, Timed, inserts};
use crate::support::{boxed, rc, tracked};

const SIZES: [u64; 4] = [1_000, 10_000, 100_000, 1_000_000];
/// The uncached peer is timed at this size alone.
const PEER_SIZE: u64 = 10_000;

#[contracts::requires(rc::is_plainly_valid(tree))]
#[contracts::ensures(rc::is_plainly_valid(&ret))]
fn persistent_peer(tree: &rc::Link, key: u64) -> rc::Link {
    rc::insert(tree, key)
}

#[contracts::requires(boxed::is_plainly_valid(tree))]
#[contracts::ensures(boxed::is_plainly_valid(tree))]
fn mutable_peer(tree: &mut boxed::Link, key: u64) {
    boxed::insert(tree, key);
}

pub fn run(bench: &mut Bench) {
    type Insert = fn(&mut rc::Link, u64);
    for size in SIZES {
        let plain: Insert = |tree, key| *tree = rc::insert(tree, key);
        let baseline = &mut inserts(size, plain, plain);
        let mut time = |name, insert: Insert| {
            bench.compare(
                ("persistent AVL", name, size),
                baseline,
                &mut inserts(size, plain, insert),
            );
        };
        time("outer call", |tree, key| {
            *tree = rc::insert_checked_outside(tree, key)
        });
        time("every call", |tree, key| {
            *tree = rc::insert_checked_throughout(tree, key)
        });
        if size == PEER_SIZE {
            time("contracts crate", |tree, key| {
                *tree = persistent_peer(tree, key)
            });
        }
    }
    for size in SIZES {
        let baseline = &mut inserts(size, boxed::insert, boxed::insert);
        let mut time =
            |name, run: Timed<'_>| bench.compare(("mutable AVL", name, size), baseline, run);
        time(
            "outer call",
            &mut inserts(size, tracked::insert, tracked::insert_checked_outside),
        );
        time(
            "every call",
            &mut inserts(size, tracked::insert, tracked::insert_checked_throughout),
        );
        if size == PEER_SIZE {
            time(
                "contracts crate",
                &mut inserts(size, boxed::insert, mutable_peer),
            );
        }
    }
}
