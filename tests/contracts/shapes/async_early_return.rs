//! An `async fn` suspends and then leaves through an explicit `return`.

use contracts_runtime::ensures;

use crate::support::{block_on, pause, violates};

#[ensures(ret <= 100)]
async fn capped(n: u32, trusted: bool) -> u32 {
    pause().await;
    if trusted {
        return n;
    }
    n.min(100)
}

#[test]
fn runs() {
    assert_eq!(block_on(capped(500, false)), 100);
    assert_eq!(block_on(capped(7, true)), 7);
    violates(|| block_on(capped(500, true)));
}
