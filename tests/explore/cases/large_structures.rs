//! A fault that needs 5,000 elements is found, though one of the steps throws everything away.
use contracts_runtime::{TrackedVec, explore, invariant};

#[derive(Default)]
struct Heap(TrackedVec<u32>);

#[invariant(self.0.every(|items, at| at == 0 || items[(at - 1) / 2] <= items[at]))]
impl Heap {
    fn push(&mut self, item: u32) {
        let mut at = self.0.len();
        self.0.push(item);
        while at > 0 && at < 5_000 && self.0[at] < self.0[(at - 1) / 2] {
            self.0.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn pop_last(&mut self) -> Option<u32> {
        self.0.pop()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

#[test]
fn main() {
    for seed in 0..5 {
        let explorer = explore! {
            let mut heap = Heap::default();
            (item: u32) => heap.push(item),
            () => heap.pop_last(),
            () => heap.clear(),
        };
        let failure = explorer.seed(seed).calls(1_000_000).find().unwrap();
        assert!(failure.calls() < 5_500);
    }
}
