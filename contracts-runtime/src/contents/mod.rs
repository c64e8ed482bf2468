//! Hashes of a structure's contents that add up, so that a node's is made from its children's.

mod bag;
mod field;
mod item;
mod keys;
mod sequence;

pub use bag::BagHash;
pub use sequence::SeqHash;
