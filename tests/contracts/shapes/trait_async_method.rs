//! A contract on an `async fn` in a trait checks the awaited value.

use contracts_runtime::{contract_trait, ensures};

use crate::support::{block_on, pause, violates};

#[contract_trait]
trait Store {
    #[ensures(ret > 0)]
    async fn load(&self, key: u32) -> u32;
}

struct Halves;

#[contract_trait]
impl Store for Halves {
    async fn load(&self, key: u32) -> u32 {
        pause().await;
        key / 2
    }
}

#[test]
fn runs() {
    assert_eq!(block_on(Halves.load(8)), 4);
    violates(|| block_on(Halves.load(1)));
}
