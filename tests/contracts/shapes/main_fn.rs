//! `fn main` itself has a contract and returns a `Result`.

use contracts_runtime::ensures;

use crate::support::violates;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

static CALLS: AtomicU8 = AtomicU8::new(0);

#[ensures(ret.is_ok())]
fn main() -> Result<(), u8> {
    match CALLS.fetch_add(1, Relaxed) {
        0 => {
            assert_eq!(main(), Ok(()));
            violates(main);
            Ok(())
        }
        1 => Ok(()),
        later => Err(later),
    }
}

#[test]
fn runs() {
    assert_eq!(main(), Ok(()));
}
