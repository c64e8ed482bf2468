//! What the regtypes and measures mean, written by hand with nothing from the runtime.

use super::node::{Node, blend};

pub fn size(node: &Node) -> usize {
    1 + node.children().into_iter().map(size).sum::<usize>()
}

pub fn natural(node: &Node) -> bool {
    node.key().is_none_or(|key| key >= 0) && node.children().into_iter().all(natural)
}

pub fn even(key: i8) -> bool {
    key % 2 == 0
}

pub fn small(key: i8) -> bool {
    key < 8
}

pub fn layers(node: &Node, here: fn(i8) -> bool, below: fn(i8) -> bool) -> bool {
    node.key().is_none_or(here)
        && (node.children().into_iter()).all(|child| layers(child, below, here))
}

pub fn either(node: &Node) -> bool {
    let children = || node.children().into_iter();
    match node {
        Node::Leaf(key) => *key < 5,
        Node::Boxed(key, child) => natural(child) || *key == 2 && either(child),
        Node::Pair(left, right) => {
            either(left) && (natural(right) || matches!(**right, Node::Leaf(_)))
                || natural(left) && either(right)
        }
        Node::Atomic(child, key) => *key == 0 && either(child) || *key >= 1 && natural(child),
        Node::Owned(..) => children().any(either),
        Node::Many(_) => children().all(either) || children().all(natural),
        Node::Slice(_) | Node::Stacked(_) => {
            children().all(|child| either(child) || natural(child))
        }
        _ => children().all(either),
    }
}

pub fn digest(node: &Node, words: u64) -> u64 {
    let seed = node.key().map_or(0, |key| u64::from(key as u8)) + words;
    (node.children().into_iter()).fold(seed, |all, child| blend(all, digest(child, words)))
}

pub fn report(node: &Node) -> String {
    format!("{} [{}]", natural(node), digest(node, 1))
}
