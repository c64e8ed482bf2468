//! The full AVL invariant, on a persistent tree and on a mutable one.

use crate::harness::{Bench, Timed, inserts};
use crate::support::{box_by_hand, boxed, memoized, rc, rc_by_hand, tracked};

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

/// Times a persistent insert, on trees that `$module` builds without contracts.
macro_rules! persistent {
    ($size:expr, $module:ident, $insert:expr) => {
        &mut inserts::<$module::Link>(
            $size,
            |tree, key| *tree = $module::insert(tree, key),
            |tree, key| *tree = $insert(tree, key),
        )
    };
}

fn persistent_by_hand(tree: &rc_by_hand::Link, key: u64) -> rc_by_hand::Link {
    assert!(rc_by_hand::is_valid(tree));
    let tree = rc_by_hand::insert(tree, key);
    assert!(rc_by_hand::is_valid(&tree));
    tree
}

pub fn run(bench: &mut Bench) {
    for size in SIZES {
        let baseline = persistent!(size, rc, rc::insert);
        let mut time =
            |name, run: Timed<'_>| bench.compare(("persistent AVL", name, size), baseline, run);
        time(
            "outer call",
            persistent!(size, rc, rc::insert_checked_outside),
        );
        time(
            "every call",
            persistent!(size, rc, rc::insert_checked_throughout),
        );
        time(
            "Memoized",
            persistent!(size, memoized, memoized::insert_checked_outside),
        );
        time("by hand", persistent!(size, rc_by_hand, persistent_by_hand));
        if size == PEER_SIZE {
            time("contracts crate", persistent!(size, rc, persistent_peer));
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
        time(
            "by hand",
            &mut inserts(
                size,
                box_by_hand::insert,
                box_by_hand::insert_checked_outside,
            ),
        );
        if size == PEER_SIZE {
            time(
                "contracts crate",
                &mut inserts(size, boxed::insert, mutable_peer),
            );
        }
    }
}
