//! A future that is `Send` without contracts is still `Send` with them.

use contracts_runtime::{ensures, requires};

use std::cell::Cell;
use std::future::Future;

use crate::support::{block_on, pause, violates};

#[ensures(log.len() == old(log.len()) + 1)]
async fn record(log: &mut Vec<u8>, byte: u8) {
    pause().await;
    if byte != 0 {
        log.push(byte);
    }
}

// `Cell` is `Send` but not `Sync`, so no shared borrow of it may live across the await.
#[requires(counter.get() < 10)]
async fn next(counter: Cell<u8>) -> u8 {
    pause().await;
    counter.get() + 1
}

fn sendable<F: Future + Send>(future: F) -> F {
    future
}

#[test]
fn runs() {
    let mut log = Vec::new();
    block_on(sendable(record(&mut log, 3)));
    assert_eq!(log, [3]);
    assert_eq!(block_on(sendable(next(Cell::new(1)))), 2);
    violates(|| block_on(sendable(record(&mut log, 0))));
    violates(|| block_on(sendable(next(Cell::new(10)))));
}
