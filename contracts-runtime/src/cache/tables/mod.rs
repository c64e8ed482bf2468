//! Each thread's entries for `Rc` and `Arc` nodes.
//!
//! An entry holds a `Weak`. While it does, the address is not reused, `get_mut` is refused and
//! `make_mut` moves the value, so the pointer keeps standing for the value that was checked.
//!
//! Every policy keeps its entries in the same tables, and only decides which to forget. No code of
//! the user's runs while a table is being changed: what leaves one is dropped afterwards.

pub(crate) mod access;
mod deferred;
mod eviction;
mod index;
mod lasting;
mod registry;
mod table;
