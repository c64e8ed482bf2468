//! A list of calls is the whole test: the contracts say what is right.
use contracts_runtime::{Explorer, TrackedHashMap, explore, invariant, requires};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Default)]
struct Stock {
    counts: TrackedHashMap<u64, u32>,
    sum: u32,
    forgetful: bool,
}

#[invariant(self.counts.total(|counts, item| counts[item]) == i128::from(self.sum))]
impl Stock {
    fn add(&mut self, item: u64, count: u8) {
        *self.counts.entry(item).or_default() += u32::from(count);
        self.sum += u32::from(count);
    }

    #[requires(self.counts.contains_key(item))]
    fn discontinue(&mut self, item: &u64) -> u32 {
        let count = self.counts.remove(item).unwrap();
        self.sum -= if self.forgetful {
            count.min(100)
        } else {
            count
        };
        count
    }
}

fn explorer(forgetful: bool) -> Explorer {
    explore! {
        let mut stock = Stock { forgetful, ..Stock::default() };
        (item: u64, count: u8) => stock.add(item, count),
        (item: u64) => stock.discontinue(&item),
    }
}

#[test]
fn main() {
    // Most items are not in stock. Such a call is passed over, and is no failure.
    explorer(false).run();

    // Random 64-bit items never meet: the explorer must use again what it has used.
    let failure = explorer(true).seed(7).find().unwrap();
    assert!(failure.calls() <= 3);
    assert!(failure.program().contains("stock.discontinue(&item)"));
    assert!(failure.to_string().contains("success violation"));
    assert_eq!(
        failure.program(),
        explorer(true).seed(7).find().unwrap().program()
    );
    assert!(catch_unwind(AssertUnwindSafe(|| explorer(true).run())).is_err());
}
