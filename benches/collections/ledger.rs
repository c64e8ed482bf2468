//! Accounts in a hash map, and as many open orders in a B-tree. Each step moves money between two
//! random accounts, opens an order under a new number, and closes the oldest.

use contracts_runtime::{TrackedBTreeMap, TrackedHashMap};
use std::collections::{BTreeMap, HashMap};

const CREDIT: i64 = 1 << 40;

macro_rules! ledger {
    ($module:ident, $hash_map:ident, $btree_map:ident, ours: $ours:tt, theirs: $theirs:tt) => {
        pub mod $module {
            use super::super::workload::Workload;
            use crate::support::key;

            pub struct Ledger {
                balances: super::$hash_map<u64, i64>,
                /// The account of each order.
                orders: super::$btree_map<u64, u64>,
                credit: i64,
                next_order: u64,
            }

            #[cfg($theirs)]
            use contracts::invariant;

            #[cfg_attr($ours, contracts_runtime::invariant(
                self.balances.total(|balances, account| balances[account]) == 0
                    && self.balances.every_with(self.credit, |balances, credit, account| {
                        balances[account] >= -credit
                    })
                    && self.orders.every_with(&self.balances, |orders, balances, order| {
                        balances.contains_key(&orders[order])
                    })
            ))]
            #[cfg_attr($theirs, invariant(
                self.balances.values().sum::<i64>() == 0
                    && self.balances.values().all(|&balance| balance >= -self.credit)
                    && self.orders.values().all(|account| self.balances.contains_key(account))
            ))]
            impl Ledger {
                pub fn transfer(&mut self, from: u64, to: u64, amount: i64) {
                    let balance = self.balances.get_mut(&from).unwrap();
                    if *balance - amount >= -self.credit {
                        *balance -= amount;
                        *self.balances.entry(to).or_default() += amount;
                    }
                }

                pub fn open(&mut self, order: u64, account: u64) {
                    self.orders.insert(order, account);
                }

                pub fn close(&mut self, order: u64) {
                    self.orders.remove(&order);
                }
            }

            impl Workload for Ledger {
                fn build(size: u64) -> Self {
                    Self {
                        balances: (0..size).map(|account| (account, 0)).collect(),
                        orders: (0..size).map(|order| (order, key(order) % size)).collect(),
                        credit: super::CREDIT,
                        next_order: size,
                    }
                }

                fn step(&mut self) {
                    let (order, size) = (self.next_order, self.balances.len() as u64);
                    let [from, to, buyer] = [0, 1, 2].map(|n| key(3 * order + n) % size);
                    self.transfer(from, to, (order % 100) as i64);
                    self.open(order, buyer);
                    self.close(order - size);
                    self.next_order += 1;
                }
            }
        }
    };
}

ledger!(plain, HashMap, BTreeMap, ours: false, theirs: false);
ledger!(unchecked, TrackedHashMap, TrackedBTreeMap, ours: false, theirs: false);
ledger!(checked, TrackedHashMap, TrackedBTreeMap, ours: true, theirs: false);
ledger!(peer, HashMap, BTreeMap, ours: false, theirs: true);
