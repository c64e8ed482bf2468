//! A B-tree of prices with a queue of orders at each, and an index by id. Each step fills the oldest
//! order at a random price, and places a new one there. Its size is the orders at each price.

use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVecDeque};
use std::collections::{BTreeMap, HashMap, VecDeque};

const PRICES: u64 = 200;

pub struct Order {
    id: u64,
    quantity: u32,
}

macro_rules! book {
    ($module:ident, $btree_map:ident, $queue:ident, $hash_map:ident, ours: $ours:tt) => {
        pub mod $module {
            use super::super::workload::Workload;
            use super::{Order, PRICES};
            use crate::support::key;

            #[derive(Default)]
            pub struct Book {
                levels: super::$btree_map<u64, super::$queue<Order>>,
                price_of: super::$hash_map<u64, u64>,
                next_id: u64,
            }

            #[cfg_attr($ours, contracts_runtime::invariant(
                self.levels.every(|levels, price| {
                    !levels[price].is_empty() && levels[price].every(|queue, at| {
                        queue[at].quantity > 0
                            && queue.after(at).is_none_or(|next| queue[at].id < queue[next].id)
                    })
                }) && self.price_of.contents() == self.levels.total(|levels, price| {
                    levels[price].total_with(*price, |queue, price, at| {
                        contracts_runtime::BagHash::of([(queue[at].id, price)])
                    })
                })
            ))]
            impl Book {
                pub fn place(&mut self, price: u64) {
                    self.add(price);
                }

                pub fn fill(&mut self, price: u64) -> Option<u32> {
                    let queue = self.levels.get_mut(&price)?;
                    let order = queue.pop_front()?;
                    if queue.is_empty() {
                        self.levels.remove(&price);
                    }
                    self.price_of.remove(&order.id);
                    Some(order.quantity)
                }

                /// It changes nothing, and so has its three rules checked twice for nothing.
                #[inline(never)]
                pub fn orders(&self) -> usize {
                    self.price_of.len()
                }
            }

            impl Book {
                fn add(&mut self, price: u64) {
                    let id = self.next_id;
                    self.next_id += 1;
                    self.levels.entry(price).or_default().push_back(Order { id, quantity: 1 });
                    self.price_of.insert(id, price);
                }
            }

            impl Workload for Book {
                fn build(size: u64) -> Self {
                    let mut book = Self::default();
                    (0..size * PRICES).for_each(|n| book.add(n % PRICES));
                    // The first write to a queue after its first check numbers its elements.
                    (0..PRICES).for_each(|price| _ = (book.fill(price), book.place(price)));
                    book
                }

                fn step(&mut self) {
                    let price = key(self.next_id) % PRICES;
                    std::hint::black_box(self.fill(price));
                    self.place(price);
                }
            }

            /// A book that is only read.
            pub struct Idle(Book);

            impl Workload for Idle {
                fn build(size: u64) -> Self {
                    Self(Book::build(size))
                }

                fn step(&mut self) {
                    std::hint::black_box(std::hint::black_box(&self.0).orders());
                }
            }
        }
    };
}

book!(plain, BTreeMap, VecDeque, HashMap, ours: false);
book!(checked, TrackedBTreeMap, TrackedVecDeque, TrackedHashMap, ours: true);
