//! Explores the tracked vector: its cached verdicts and sums must be those of a plain loop.

#![no_main]

use contracts_runtime::{TrackedVec, explore, invariant, requires};
use libfuzzer_sys::fuzz_target;

#[derive(Default)]
struct Items(TrackedVec<i16>);

#[invariant(self.0.every(|items, at| at == 0 || items[at - 1] <= items[at]) == self.0.is_sorted())]
#[invariant(self.0.total(|items, at| items[at]) == self.0.iter().map(|&it| i128::from(it)).sum())]
impl Items {
    fn write<R>(&mut self, write: impl FnOnce(&mut TrackedVec<i16>) -> R) -> R {
        write(&mut self.0)
    }

    #[requires(at < self.0.len())]
    fn remove(&mut self, at: usize) -> i16 {
        self.0.remove(at)
    }
}

fuzz_target!(|bytes: &[u8]| {
    explore! {
        let mut items = Items::default();
        (more: Vec<i16>) => items.write(|it| it.extend(more)),
        (at in 0..=items.0.len(), item: i16) => items.write(|it| it.insert(at, item)),
        (at in 0..items.0.len(), item: i16) => items.write(|it| it[at] = item),
        (at in 0..items.0.len()) => items.write(|it| it.truncate(at)),
        (at: u8) => items.remove(at.into()),
        () => items.write(|it| it.sort()),
    }
    .run_bytes(bytes);
});
