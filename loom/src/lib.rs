//! The runtime's hand-made atomics, in every interleaving that loom can find.
//!
//! `cargo test --manifest-path loom/Cargo.toml models`
//!
//! Each file under test is compiled here as it stands. It takes its atomics from `crate::atomic`,
//! which is `core`'s in the runtime and loom's in this package.
#![cfg(test)]
#![allow(dead_code, reason = "the models use a part of each file")]

extern crate alloc;

mod atomic;
mod models;

#[path = "../../contracts-runtime/src/cache"]
mod cache {
    pub(crate) mod block_pool;
    mod prefetch;
}
#[path = "../../contracts-runtime/src/nodes/memo.rs"]
mod memo;
#[path = "../../contracts-runtime/src/collections/watch/once.rs"]
mod once;
#[path = "../../contracts-runtime/src/opaque_cell.rs"]
mod opaque_cell;
#[path = "../../contracts-runtime/src/collections/watch/owner.rs"]
mod owner;
#[path = "../../contracts-runtime/src/collections/watch/sums.rs"]
mod sums;
#[path = "../../contracts-runtime/src/contract/shared.rs"]
mod task_records;
#[path = "../../contracts-runtime/src/cache/try_lock.rs"]
mod try_lock;
