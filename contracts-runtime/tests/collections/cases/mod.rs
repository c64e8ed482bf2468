//! Whole programs, each of which stands for a kind.

mod arguments;
mod contents;
mod keys_that_borrow;
mod neighbours;
#[cfg(all(feature = "indexmap", feature = "slab", feature = "slotmap"))]
mod other_crates;
mod queues_and_sets;
mod storage;
mod whole_sees_every_write;
mod zero_sized_elements;
