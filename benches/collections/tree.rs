//! An AVL tree in an arena. Each step inserts a new random key and removes the oldest.

use contracts_runtime::{TrackedVec, View, measure};
use std::vec::Vec;

#[derive(Clone, Copy)]
pub struct Node {
    key: u64,
    children: [Option<u32>; 2],
    height: u32,
}

/// A subtree's least and greatest key and its height.
type Span = (u64, u64, u32);

/// Order, balance and stored height at one node, given the same for any child.
#[inline(always)]
fn span_of(node: &Node, span: impl Fn(usize) -> Option<Span>) -> Option<Span> {
    let (mut least, mut greatest, mut heights) = (node.key, node.key, [0, 0]);
    if let Some(left) = node.children[0] {
        (least, _, heights[0]) = span(left as usize).filter(|it| it.1 < node.key)?;
    }
    if let Some(right) = node.children[1] {
        (_, greatest, heights[1]) = span(right as usize).filter(|it| it.0 > node.key)?;
    }
    let is_sound =
        heights[0].abs_diff(heights[1]) < 2 && node.height == heights[0].max(heights[1]) + 1;
    is_sound.then_some((least, greatest, node.height))
}

#[measure]
fn span(nodes: View<'_, TrackedVec<Node>>, at: usize) -> Option<Span> {
    span_of(&nodes[at], |child| span(nodes, child))
}

fn plain_span(nodes: &[Node], at: usize) -> Option<Span> {
    span_of(&nodes[at], |child| plain_span(nodes, child))
}

macro_rules! tree {
    ($module:ident, $vector:ident, ours: $ours:tt, theirs: $theirs:tt) => {
        pub mod $module {
            use super::Node;
            use super::super::workload::Workload;
            use crate::support::key;

            #[derive(Default)]
            pub struct Tree {
                nodes: super::$vector<Node>,
                root: Option<u32>,
                free: Vec<u32>,
                keys: std::ops::Range<u64>,
            }

            #[cfg($theirs)]
            use contracts::invariant;

            #[cfg_attr($ours, contracts_runtime::invariant(
                self.root.is_none_or(|root| super::span(self.nodes.view(), root as usize).is_some())
            ))]
            #[cfg_attr($theirs, invariant(
                self.root.is_none_or(|root| super::plain_span(&self.nodes, root as usize).is_some())
            ))]
            impl Tree {
                pub fn insert(&mut self, key: u64) {
                    self.root = Some(self.insert_below(self.root, key));
                }

                pub fn remove(&mut self, key: u64) {
                    self.root = self.remove_below(self.root, key);
                }
            }

            impl Tree {
                fn heights(&self, at: u32) -> [u32; 2] {
                    let height = |at: u32| self.nodes[at as usize].height;
                    (self.nodes[at as usize].children).map(|child| child.map_or(0, height))
                }

                fn link(&mut self, at: u32, side: usize, child: Option<u32>) {
                    self.nodes[at as usize].children[side] = child;
                    let [left, right] = self.heights(at);
                    self.nodes[at as usize].height = left.max(right) + 1;
                }

                fn child(&self, at: u32, side: usize) -> Option<u32> {
                    self.nodes[at as usize].children[side]
                }

                /// Lifts the child on `side` above `at`.
                fn rotate(&mut self, at: u32, side: usize) -> u32 {
                    let top = self.child(at, side).unwrap();
                    self.link(at, side, self.child(top, 1 - side));
                    self.link(top, 1 - side, Some(at));
                    top
                }

                fn balance(&mut self, at: u32) -> u32 {
                    let [left, right] = self.heights(at);
                    if left.abs_diff(right) < 2 {
                        return at;
                    }
                    let side = usize::from(right > left);
                    let child = self.child(at, side).unwrap();
                    let below = self.heights(child);
                    if below[1 - side] > below[side] {
                        let child = self.rotate(child, 1 - side);
                        self.link(at, side, Some(child));
                    }
                    self.rotate(at, side)
                }

                fn insert_below(&mut self, at: Option<u32>, key: u64) -> u32 {
                    let Some(at) = at else {
                        let leaf = Node { key, children: [None; 2], height: 1 };
                        let Some(at) = self.free.pop() else {
                            self.nodes.push(leaf);
                            return self.nodes.len() as u32 - 1;
                        };
                        self.nodes[at as usize] = leaf;
                        return at;
                    };
                    let side = usize::from(key > self.nodes[at as usize].key);
                    let child = self.insert_below(self.child(at, side), key);
                    self.link(at, side, Some(child));
                    self.balance(at)
                }

                fn remove_below(&mut self, at: Option<u32>, mut key: u64) -> Option<u32> {
                    let at = at?;
                    let node = self.nodes[at as usize];
                    if node.key == key {
                        let [Some(_), Some(mut next)] = node.children else {
                            self.free.push(at);
                            return node.children[0].or(node.children[1]);
                        };
                        while let Some(left) = self.child(next, 0) {
                            next = left;
                        }
                        key = self.nodes[next as usize].key;
                        self.nodes[at as usize].key = key;
                    }
                    let side = usize::from(key > node.key);
                    let child = self.remove_below(node.children[side], key);
                    self.link(at, side, child);
                    Some(self.balance(at))
                }
            }

            impl Workload for Tree {
                fn build(size: u64) -> Self {
                    let mut tree = Self { keys: 0..size, ..Self::default() };
                    (0..size).for_each(|n| tree.root = Some(tree.insert_below(tree.root, key(n))));
                    tree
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

tree!(plain, Vec, ours: false, theirs: false);
tree!(unchecked, TrackedVec, ours: false, theirs: false);
tree!(checked, TrackedVec, ours: true, theirs: false);
tree!(peer, Vec, ours: false, theirs: true);
