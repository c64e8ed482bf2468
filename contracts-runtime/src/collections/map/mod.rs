//! The tracked maps. What they have in common is in `common.rs`.

mod btree;
mod common;
mod hash;
mod keyed;
mod regtype;
#[cfg(feature = "serde")]
mod serde;

pub use btree::TrackedBTreeMap;
pub use hash::TrackedHashMap;
