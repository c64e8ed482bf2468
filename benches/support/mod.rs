//! AVL maps for the benchmarks, each written once and offered with and without contracts.
#![allow(dead_code, unused_imports, reason = "each benchmark uses a part")]

mod invariant;
mod mutable;
mod persistent;

pub use mutable::{box_by_hand, boxed, tracked};
pub use persistent::{arc, memoized, rc, rc_by_hand};

/// The `n`th of a fixed sequence of distinct keys in random order (SplitMix64's finalizer).
pub fn key(n: u64) -> u64 {
    let mixed = (n ^ (n >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}
