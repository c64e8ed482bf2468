//! A binary heap as a queue of events: each step pops the earliest and pushes one for later.

use contracts_runtime::TrackedVec;
use std::vec::Vec;

macro_rules! heap {
    ($module:ident, $vector:ident, ours: $ours:tt, theirs: $theirs:tt) => {
        pub mod $module {
            use super::super::workload::Workload;
            use crate::support::key;

            pub struct Heap {
                items: super::$vector<u64>,
                steps: u64,
            }

            #[cfg($theirs)]
            use contracts::invariant;

            #[cfg_attr($ours, contracts_runtime::invariant(
                        self.items.every(|items, at| at == 0 || items[(at - 1) / 2] <= items[at])
                    ))]
            #[cfg_attr($theirs, invariant(
                        (1..self.items.len()).all(|at| self.items[(at - 1) / 2] <= self.items[at])
                    ))]
            impl Heap {
                pub fn push(&mut self, item: u64) {
                    let mut at = self.items.len();
                    self.items.push(item);
                    while at > 0 && self.items[at] < self.items[(at - 1) / 2] {
                        self.items.swap(at, (at - 1) / 2);
                        at = (at - 1) / 2;
                    }
                }

                pub fn pop(&mut self) -> u64 {
                    let (least, mut at) = (self.items.swap_remove(0), 0);
                    let items = &mut self.items;
                    while 2 * at + 1 < items.len() {
                        let left = 2 * at + 1;
                        let is_right = left + 1 < items.len() && items[left + 1] < items[left];
                        let child = left + usize::from(is_right);
                        if items[at] <= items[child] {
                            break;
                        }
                        items.swap(at, child);
                        at = child;
                    }
                    least
                }
            }

            impl Workload for Heap {
                fn build(size: u64) -> Self {
                    let mut items: Vec<_> = (0..size).map(|n| key(n) >> 32).collect();
                    items.sort_unstable();
                    Self {
                        items: items.into_iter().collect(),
                        steps: size,
                    }
                }

                fn step(&mut self) {
                    self.steps += 1;
                    let now = self.pop();
                    self.push(now + (key(self.steps) >> 32));
                }
            }
        }
    };
}

heap!(plain, Vec, ours: false, theirs: false);
heap!(unchecked, TrackedVec, ours: false, theirs: false);
heap!(checked, TrackedVec, ours: true, theirs: false);
heap!(peer, Vec, ours: false, theirs: true);
