//! Whole programs, each of which stands for a kind.

mod keys_that_borrow;
mod storage;
mod whole_sees_every_write;
mod zero_sized_elements;
