//! A persistent treap, under its invariant in two styles, and under a postcondition on its contents.

use crate::harness::{Bench, Timed, inserts};
use contracts_runtime::{BagHash, Memoized, ensures, measure, requires};

macro_rules! treap {
    ($module:ident, $held:ty) => {
        mod $module {
            use std::rc::Rc;

            pub type Link = Option<Rc<$held>>;

            #[derive(contracts_runtime::Regtype)]
            pub struct Node {
                pub left: Link,
                pub right: Link,
                pub key: u64,
                pub priority: u64,
            }

            fn join(left: Link, (key, priority): (u64, u64), right: Link) -> Link {
                let node = Node {
                    left,
                    right,
                    key,
                    priority,
                };
                Some(Rc::new(<$held>::from(node)))
            }

            /// The keys below `key`, and those above.
            fn split(tree: &Link, key: u64) -> (Link, Link) {
                let Some(node) = tree else {
                    return (None, None);
                };
                let entry = (node.key, node.priority);
                if key < node.key {
                    let (low, high) = split(&node.left, key);
                    (low, join(high, entry, node.right.clone()))
                } else {
                    let (low, high) = split(&node.right, key);
                    (join(node.left.clone(), entry, low), high)
                }
            }

            fn descend(tree: &Link, new @ (key, priority): (u64, u64)) -> Link {
                let Some(node) = tree.as_ref().filter(|node| node.priority >= priority) else {
                    let (low, high) = split(tree, key);
                    return join(low, new, high);
                };
                let entry = (node.key, node.priority);
                match key < node.key {
                    true => join(descend(&node.left, new), entry, node.right.clone()),
                    false => join(node.left.clone(), entry, descend(&node.right, new)),
                }
            }

            /// `key` must be new.
            pub fn insert(tree: &Link, key: u64) -> Link {
                descend(tree, (key, crate::support::key(key)))
            }
        }
    };
}

treap!(plain, Node);
treap!(memoized, contracts_runtime::Memoized<Node>);

use memoized::{Link, Node};

/// The least and greatest key, if keys and priorities are in order.
#[measure]
fn span(node: &Memoized<Node>) -> Option<(u64, u64)> {
    let mut whole = (node.key, node.key);
    if let Some(left) = &node.left {
        whole.0 = span(left)
            .filter(|it| it.1 < node.key && left.priority <= node.priority)?
            .0;
    }
    if let Some(right) = &node.right {
        whole.1 = span(right)
            .filter(|it| it.0 > node.key && right.priority <= node.priority)?
            .1;
    }
    Some(whole)
}

/// The same invariant, as a crate's own checker would have it.
#[measure]
fn check(node: &Memoized<Node>, low: u64, high: u64) {
    assert!((low..=high).contains(&node.key));
    if let Some(left) = &node.left {
        assert!(left.priority <= node.priority);
        check(left, low, node.key - 1);
    }
    if let Some(right) = &node.right {
        assert!(right.priority <= node.priority);
        check(right, node.key + 1, high);
    }
}

#[measure]
fn node_contents(node: &Memoized<Node>) -> BagHash {
    contents(&node.left) + BagHash::of([node.key]) + contents(&node.right)
}

fn contents(tree: &Link) -> BagHash {
    tree.as_deref().map_or_else(BagHash::default, node_contents)
}

/// `span` and `contents` in one walk.
#[measure]
fn outline(node: &Memoized<Node>) -> Option<(u64, u64, BagHash)> {
    let mut whole = (node.key, node.key, BagHash::of([node.key]));
    if let Some(left) = &node.left {
        let part = outline(left).filter(|it| it.1 < node.key && left.priority <= node.priority)?;
        (whole.0, whole.2) = (part.0, whole.2 + part.2);
    }
    if let Some(right) = &node.right {
        let part =
            outline(right).filter(|it| it.0 > node.key && right.priority <= node.priority)?;
        (whole.1, whole.2) = (part.1, whole.2 + part.2);
    }
    Some(whole)
}

fn valid_contents(tree: &Link) -> Option<BagHash> {
    tree.as_deref()
        .map_or(Some(BagHash::default()), |root| Some(outline(root)?.2))
}

fn is_valid(tree: &Link) -> bool {
    tree.as_deref().is_none_or(|root| span(root).is_some())
}

fn is_checked(tree: &Link) -> bool {
    tree.iter().for_each(|root| check(root, 0, u64::MAX));
    true
}

#[requires(is_valid(tree))]
#[ensures(is_valid(&ret))]
fn bounds_up(tree: &Link, key: u64) -> Link {
    memoized::insert(tree, key)
}

#[requires(is_checked(tree))]
#[ensures(is_checked(&ret))]
fn bounds_down(tree: &Link, key: u64) -> Link {
    memoized::insert(tree, key)
}

#[requires(is_valid(tree))]
#[ensures(is_valid(&ret) && contents(&ret) == contents(tree) + BagHash::of([key]))]
fn with_contents(tree: &Link, key: u64) -> Link {
    memoized::insert(tree, key)
}

#[requires(valid_contents(tree).is_some())]
#[ensures(valid_contents(&ret) == valid_contents(tree).map(|it| it + BagHash::of([key])))]
fn in_one_measure(tree: &Link, key: u64) -> Link {
    memoized::insert(tree, key)
}

/// The keys in order, with `extra` among them.
fn keys(tree: &Link, extra: Option<u64>) -> Vec<u64> {
    fn collect(tree: &Link, keys: &mut Vec<u64>) {
        if let Some(node) = tree {
            collect(&node.left, keys);
            keys.push(node.key);
            collect(&node.right, keys);
        }
    }
    let mut keys = Vec::new();
    collect(tree, &mut keys);
    if let Some(extra) = extra {
        keys.insert(keys.partition_point(|&key| key < extra), extra);
    }
    keys
}

#[requires(is_valid(tree))]
#[ensures(is_valid(&ret) && keys(&ret, None) == keys(tree, Some(key)))]
fn copy_and_compare(tree: &Link, key: u64) -> Link {
    memoized::insert(tree, key)
}

pub fn run(bench: &mut Bench) {
    macro_rules! timed {
        ($size:expr, $module:ident, $insert:expr) => {
            &mut inserts::<$module::Link>(
                $size,
                |tree, key| *tree = $module::insert(tree, key),
                |tree, key| *tree = $insert(tree, key),
            )
        };
    }
    for size in [1_000, 10_000, 100_000, 1_000_000] {
        let baseline = timed!(size, plain, plain::insert);
        let mut time = |name, run: Timed<'_>| bench.compare(("treap", name, size), baseline, run);
        time("bounds up", timed!(size, memoized, bounds_up));
        time("bounds down", timed!(size, memoized, bounds_down));
        time("in one measure", timed!(size, memoized, in_one_measure));
        time("with contents", timed!(size, memoized, with_contents));
        if size <= 100_000 {
            time("copy and compare", timed!(size, memoized, copy_and_compare));
        }
    }
}
