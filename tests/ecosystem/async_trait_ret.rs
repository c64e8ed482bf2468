//! Under `#[async_trait]` and `#[async_recursion]`, `ret` is the awaited value.
use contracts_runtime::{OnViolation, contract_trait, ensures, set_on_violation, take_violations};

#[contract_trait]
#[async_trait::async_trait]
trait Quota: Sync {
    #[ensures(ret > 0)]
    async fn left(&self) -> u32;
}

struct Spent;

#[contract_trait]
#[async_trait::async_trait]
impl Quota for Spent {
    async fn left(&self) -> u32 {
        0
    }
}

#[ensures(ret == n)]
#[async_recursion::async_recursion]
async fn count(n: u32) -> u32 {
    if n == 0 { 0 } else { 1 + count(n - 1).await }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    set_on_violation(OnViolation::Record);
    (&Spent as &dyn Quota).left().await;
    count(2).await;
    assert_eq!(take_violations().len(), 1);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
