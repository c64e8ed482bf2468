//! The full AVL invariant, on a persistent tree and on a mutable one.

use crate::harness::{Bench, Variant};
use crate::support::{boxed, rc, tracked};
use contracts_runtime::Policy;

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

fn variant<T>(name: &'static str, grow: fn(&mut T, u64), insert: fn(&mut T, u64)) -> Variant<T> {
    let policy = Policy::Adaptive;
    Variant {
        name,
        policy,
        grow,
        insert,
    }
}

pub fn run(bench: &mut Bench) {
    for size in SIZES {
        let grow = |tree: &mut rc::Link, key| *tree = rc::insert(tree, key);
        let mut time =
            |name, insert| bench.inserts("persistent AVL", size, &variant(name, grow, insert));
        time("unchecked", grow as fn(&mut rc::Link, u64));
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
        let group = "mutable AVL";
        bench.inserts(
            group,
            size,
            &variant("unchecked", boxed::insert, boxed::insert),
        );
        bench.inserts(
            group,
            size,
            &variant(
                "outer call",
                tracked::insert,
                tracked::insert_checked_outside,
            ),
        );
        bench.inserts(
            group,
            size,
            &variant(
                "every call",
                tracked::insert,
                tracked::insert_checked_throughout,
            ),
        );
        if size == PEER_SIZE {
            bench.inserts(
                group,
                size,
                &variant("contracts crate", boxed::insert, mutable_peer),
            );
        }
    }
}
