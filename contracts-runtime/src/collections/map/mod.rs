//! The tracked maps. What they have in common is in `common.rs`.

mod btree;
mod common;
#[cfg(not(contracts_no_std))]
mod hash;
mod keyed;
mod regtype;
#[cfg(feature = "serde")]
mod serde;

pub use btree::TrackedBTreeMap;
#[cfg(not(contracts_no_std))]
pub use hash::TrackedHashMap;
