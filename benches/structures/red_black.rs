//! The main example's tree, with its colour regtype checked on entry and exit.

#[path = "../../examples/word_index/trees.rs"]
#[allow(dead_code, reason = "only the insert and the regtype are timed")]
mod trees;

use crate::harness::{Bench, inserts};
use contracts_runtime::{Policy, pred, with_cache};
use std::rc::Rc;
use trees::Balancing;
use trees::plain::red_black::{self as tree, BlackRoot, Color};

type Link = tree::Link<u64, u64>;
type Node = tree::Node<u64, u64>;

fn unchecked(tree: &Link, key: u64) -> Rc<Node> {
    tree::insert_unchecked(tree, key, !key, Balancing::Correct)
}

#[pred(calls = tree.iter().all(BlackRoot::holds), success = BlackRoot::holds(&ret))]
fn checked(tree: &Link, key: u64) -> Rc<Node> {
    unchecked(tree, key)
}

/// The same rule, as one would write it by hand.
fn is_colored(node: &Node, may_be_red: bool) -> bool {
    let is_red = node.color == Color::Red;
    let child = |link: &Link| link.as_ref().is_none_or(|child| is_colored(child, !is_red));
    (may_be_red || !is_red) && child(&node.left) && child(&node.right)
}

#[contracts::requires(tree.iter().all(|root| is_colored(root, false)))]
#[contracts::ensures(is_colored(&ret, false))]
fn checked_by_peer(tree: &Link, key: u64) -> Rc<Node> {
    unchecked(tree, key)
}

pub fn run(bench: &mut Bench) {
    type Insert = fn(&mut Link, u64);
    let plain: Insert = |tree, key| *tree = Some(unchecked(tree, key));
    let ours: Insert = |tree, key| *tree = Some(checked(tree, key));
    let peer: Insert = |tree, key| *tree = Some(checked_by_peer(tree, key));
    for size in [1_000, 10_000, 100_000] {
        let baseline = &mut inserts(size, plain, plain);
        let mut time = |name: &str, insert| {
            bench.compare(
                ("red-black", name, size),
                baseline,
                &mut inserts(size, plain, insert),
            );
        };
        for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None] {
            with_cache(policy, || time(&policy.to_string(), ours));
        }
        time("contracts crate", peer);
    }
}
