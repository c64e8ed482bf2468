//! Under `#[async_trait]`, exit checks run when the future ends.
use contracts_runtime::{OnViolation, ensures, set_on_violation, take_violations};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

#[async_trait::async_trait]
trait Gate {
    async fn admit(&self);
    async fn flood(&self);
}

struct Hall(AtomicU32);

#[async_trait::async_trait]
impl Gate for Hall {
    #[ensures(self.0.load(SeqCst) == old(self.0.load(SeqCst)) + 1)]
    async fn admit(&self) {
        self.0.fetch_add(1, SeqCst);
    }

    #[ensures(self.0.load(SeqCst) <= 10)]
    async fn flood(&self) {
        self.0.store(500, SeqCst);
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    set_on_violation(OnViolation::Record);
    let hall = Hall(AtomicU32::new(0));
    hall.admit().await;
    let on_good = take_violations().len();
    hall.flood().await;
    assert_eq!((on_good, take_violations().len()), (0, 1));
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
