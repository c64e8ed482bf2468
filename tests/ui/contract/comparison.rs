//! A mistake in a comparison reads as it does outside a contract.
use contracts_runtime::{TrackedVec, invariant};

#[invariant(self.items.total(|items, at| items[at]) == self.sum)]
struct Ledger {
    items: TrackedVec<u32>,
    sum: u64,
}

#[invariant(self.items.total(|items, at| items[at]) == self.sum)]
impl Ledger {
    fn sum(&self) -> u64 {
        self.sum
    }

    fn is_empty(&self) -> bool {
        self.sum == 0
    }
}

impl Ledger {
    #[invariant(self.items.len() == self.sum)]
    fn into_sum(self) -> u64 {
        self.sum
    }

    fn outside(&self) -> bool {
        self.items.total(|items, at| items[at]) == self.sum
    }
}

fn main() {}
