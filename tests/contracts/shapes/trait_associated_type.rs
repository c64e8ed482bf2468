//! Trait contracts use associated types and constants, with or without a receiver.

use contracts_runtime::{contract_trait, ensures, requires};

use crate::support::violates;

#[contract_trait]
trait Source {
    type Item: PartialOrd;
    const LIMIT: Self::Item;

    #[requires(start <= Self::LIMIT)]
    fn starting_at(start: Self::Item) -> Self
    where
        Self: Sized;

    #[ensures(ret <= Self::LIMIT)]
    fn pull(&mut self) -> Self::Item;
}

struct Count(u8);

#[contract_trait]
impl Source for Count {
    type Item = u8;
    const LIMIT: u8 = 3;

    fn starting_at(start: u8) -> Self {
        Count(start)
    }

    fn pull(&mut self) -> u8 {
        self.0 += 1;
        self.0
    }
}

#[test]
fn runs() {
    let mut count = Count::starting_at(2);
    assert_eq!(count.pull(), Count::LIMIT);
    violates(|| count.pull());
    violates(|| Count::starting_at(9));
}
