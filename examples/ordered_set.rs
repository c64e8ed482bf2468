//! A persistent ordered set whose keys are only `Ord`: they need not be `Clone`, `Send` or `'static`.
//!
//! Such a key cannot go into a summary. So each node compares its key with its two neighbours in
//! the order, which lie at the ends of its subtrees. Checking an insert takes O(log² n).

mod support;

use contracts_runtime::{Memoized, Regtype, invariant, measure};
use std::cmp::Ordering;
use std::iter::successors;
use std::rc::Rc;

type Link<K> = Option<Rc<Memoized<Node<K>>>>;

/// A treap: ordered by key, and a heap by rank.
#[derive(Regtype)]
struct Node<K> {
    left: Link<K>,
    key: Rc<K>,
    rank: u32,
    right: Link<K>,
}

/// The number of keys in a valid subtree.
#[measure]
fn size<K: Ord>(node: Option<&Memoized<Node<K>>>) -> Result<usize, &'static str> {
    let Some(node) = node else { return Ok(0) };
    let (left, right) = (node.left.as_deref(), node.right.as_deref());
    let below = size(left)? + size(right)?;
    let before = successors(left, |it| it.right.as_deref()).last();
    let after = successors(right, |it| it.left.as_deref()).last();
    if before.is_some_and(|it| it.key >= node.key) || after.is_some_and(|it| it.key <= node.key) {
        Err("out of order")
    } else if left.into_iter().chain(right).any(|it| it.rank > node.rank) {
        Err("outranked by a child")
    } else {
        Ok(below + 1)
    }
}

struct Set<K> {
    root: Link<K>,
    len: usize,
}

#[invariant(size(self.root.as_deref()) == Ok(self.len))]
impl<K: Ord> Set<K> {
    fn new() -> Self {
        Self { root: None, len: 0 }
    }

    /// With `BUG`, a rotation keeps the wrong grandchild.
    fn with<const BUG: bool>(&self, key: K) -> Self {
        let rank = (self.len as u32 + 1)
            .wrapping_mul(2_654_435_761)
            .rotate_left(13);
        match insert::<BUG, K>(&self.root, key, rank) {
            Some(root) => Self {
                root: link(root),
                len: self.len + 1,
            },
            None => Self {
                root: self.root.clone(),
                len: self.len,
            },
        }
    }
}

fn link<K>(node: Node<K>) -> Link<K> {
    Some(Rc::new(Memoized::new(node)))
}

impl<K> Node<K> {
    fn over(&self, left: Link<K>, right: Link<K>) -> Self {
        let (key, rank) = (self.key.clone(), self.rank);
        Self {
            left,
            key,
            rank,
            right,
        }
    }
}

/// The new subtree's root, or `None` if the key is there already.
fn insert<const BUG: bool, K: Ord>(tree: &Link<K>, key: K, rank: u32) -> Option<Node<K>> {
    let Some(node) = tree else {
        let (left, key, right) = (None, Rc::new(key), None);
        return Some(Node {
            left,
            key,
            rank,
            right,
        });
    };
    let (left, right) = (node.left.clone(), node.right.clone());
    Some(match key.cmp(&node.key) {
        Ordering::Equal => return None,
        Ordering::Less => match insert::<BUG, K>(&left, key, rank)? {
            top if top.rank <= node.rank => node.over(link(top), right),
            top if BUG => top.over(top.right.clone(), link(node.over(top.left.clone(), right))),
            top => top.over(top.left.clone(), link(node.over(top.right.clone(), right))),
        },
        Ordering::Greater => match insert::<BUG, K>(&right, key, rank)? {
            top if top.rank <= node.rank => node.over(left, link(top)),
            top => top.over(link(node.over(left, top.left.clone())), top.right.clone()),
        },
    })
}

/// It borrows, cannot be cloned, and cannot leave its thread.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Word<'a>(&'a str, Rc<()>);

fn distinct<const BUG: bool>(words: u32) -> usize {
    let number = |n: u32| format!("{} ", n.wrapping_mul(2_654_435_761) % words);
    let text: String = (0..words).map(number).collect();
    let words = text.split_whitespace().map(|word| Word(word, Rc::new(())));
    words
        .fold(Set::new(), |set, word| set.with::<BUG>(word))
        .len
}

fn main() {
    let distinct_words = distinct::<false>(100_000);
    println!("100,000 checked inserts found {distinct_words} distinct words.");
    println!(
        "{}\n\nWith a bug in a rotation:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(|| _ = distinct::<true>(100));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    let numbers = (0..2000_u32).map(|n| n.wrapping_mul(2_654_435_761) % 2000);
    let expected = numbers.collect::<std::collections::BTreeSet<_>>().len();
    assert_eq!(distinct::<false>(2000), expected);
    let report = support::caught(|| _ = distinct::<true>(100)).unwrap();
    assert!(
        report.contains("success") && report.contains("out of order"),
        "{report}"
    );
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut set = Set::new();
            (key: u16) => set = set.with::<BUG>(key),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "out of order");
}
