//! A treap in an arena, which does less work for each node that it writes than an AVL tree. Each
//! step inserts a new random key and removes the oldest.

use contracts_runtime::{TrackedVec, View, measure};
use std::vec::Vec;

#[derive(Clone, Copy)]
pub struct Node {
    key: u64,
    priority: u32,
    children: [Option<u32>; 2],
}

/// A subtree's least and greatest key and its top priority, if it is in order.
#[measure]
fn span(nodes: View<'_, TrackedVec<Node>>, at: usize) -> Option<(u64, u64, u32)> {
    let Node {
        key,
        priority,
        children,
    } = nodes[at];
    let (mut least, mut greatest) = (key, key);
    if let Some(left) = children[0] {
        least = span(nodes, left as usize)
            .filter(|it| it.1 < key && it.2 <= priority)?
            .0;
    }
    if let Some(right) = children[1] {
        greatest = span(nodes, right as usize)
            .filter(|it| it.0 > key && it.2 <= priority)?
            .1;
    }
    Some((least, greatest, priority))
}

macro_rules! treap {
    ($module:ident, $vector:ident, ours: $ours:tt) => {
        pub mod $module {
            use super::super::workload::Workload;
            use super::Node;
            use crate::support::key;

            #[derive(Default)]
            pub struct Treap {
                nodes: super::$vector<Node>,
                root: Option<u32>,
                free: Vec<u32>,
                keys: std::ops::Range<u64>,
            }

            #[cfg_attr($ours, contracts_runtime::invariant(
                self.root.is_none_or(|root| super::span(self.nodes.view(), root as usize).is_some())
            ))]
            impl Treap {
                pub fn insert(&mut self, key: u64) {
                    self.add(key);
                }

                pub fn remove(&mut self, key: u64) {
                    self.root = self.remove_below(self.root, key);
                }
            }

            impl Treap {
                fn add(&mut self, new: u64) {
                    let node = Node { key: new, priority: key(new) as u32, children: [None; 2] };
                    let at = self.free.pop().unwrap_or_else(|| {
                        self.nodes.push(node);
                        self.nodes.len() as u32 - 1
                    });
                    self.nodes[at as usize] = node;
                    let [left, right] = self.split(self.root, new);
                    let left = self.merge(left, Some(at));
                    self.root = self.merge(left, right);
                }

                fn split(&mut self, at: Option<u32>, key: u64) -> [Option<u32>; 2] {
                    let Some(top) = at else { return [None; 2] };
                    let side = usize::from(self.nodes[top as usize].key < key);
                    let mut halves = self.split(self.nodes[top as usize].children[side], key);
                    self.nodes[top as usize].children[side] = std::mem::replace(&mut halves[1 - side], at);
                    halves
                }

                fn merge(&mut self, left: Option<u32>, right: Option<u32>) -> Option<u32> {
                    let (Some(a), Some(b)) = (left, right) else { return left.or(right) };
                    let (a, b) = (a as usize, b as usize);
                    if self.nodes[a].priority >= self.nodes[b].priority {
                        self.nodes[a].children[1] = self.merge(self.nodes[a].children[1], right);
                        left
                    } else {
                        self.nodes[b].children[0] = self.merge(left, self.nodes[b].children[0]);
                        right
                    }
                }

                fn remove_below(&mut self, at: Option<u32>, key: u64) -> Option<u32> {
                    let node = self.nodes[at? as usize];
                    if node.key == key {
                        self.free.push(at?);
                        return self.merge(node.children[0], node.children[1]);
                    }
                    let side = usize::from(node.key < key);
                    self.nodes[at? as usize].children[side] = self.remove_below(node.children[side], key);
                    at
                }
            }

            impl Workload for Treap {
                fn build(size: u64) -> Self {
                    let mut treap = Self { keys: 0..size, ..Self::default() };
                    (0..size).for_each(|n| treap.add(key(n)));
                    treap
                }

                fn step(&mut self) {
                    self.insert(key(self.keys.end));
                    self.remove(key(self.keys.start));
                    self.keys = self.keys.start + 1..self.keys.end + 1;
                }
            }
        }
    };
}

treap!(plain, Vec, ours: false);
treap!(checked, TrackedVec, ours: true);
