//! A contract on a default method binds both the default body and an override.

use contracts_runtime::{contract_trait, ensures};

use crate::support::violates;

#[contract_trait]
trait Retry {
    #[ensures(ret <= 60)]
    fn delay(&self, attempt: u32) -> u32 {
        attempt * 10
    }
}

struct Plain;
struct Steep;

#[contract_trait]
impl Retry for Plain {}

#[contract_trait]
impl Retry for Steep {
    fn delay(&self, attempt: u32) -> u32 {
        attempt * 50
    }
}

#[test]
fn runs() {
    assert_eq!((Plain.delay(2), Steep.delay(1)), (20, 50));
    violates(|| Plain.delay(7));
    violates(|| Steep.delay(2));
}
