//! An exit check that another attribute has put out of the body's scope is refused.
use contracts_runtime::{ensures, pred, pred as case};
use tracing::instrument;

#[instrument(ret)]
#[ensures(budget <= 10)]
fn stale(mut budget: u32) -> u32 {
    budget += 100;
    budget
}

#[instrument]
#[ensures(items.len() > 0)]
async fn lent(items: &mut Vec<u8>) {
    items.push(1);
}

#[instrument(ret)]
#[ensures(ret == name.len())]
fn owned(name: String) -> usize {
    name.len()
}

#[pred(calls = n == 0, success = n == 1)]
#[instrument(ret)]
#[case(calls = n == 1)]
fn parted(mut n: u8) -> u8 {
    n += 1;
    n
}

#[async_trait::async_trait]
trait Spend {
    #[instrument(skip(self))]
    #[ensures(budget <= 10)]
    async fn spend(&self, mut budget: u32) {
        budget += 100;
        drop(budget.to_string());
    }
}

fn main() {}
