//! What `#[derive(Regtype)]` expands to: tree automata over Rust values.
//!
//! Each regtype is a [`matcher::Matcher`]. Its generated `walk` matches one value, and comes back
//! here at every pointer and sequence, where [`check`] runs RegCheck.

pub(crate) mod apply;
pub(crate) mod check;
pub(crate) mod derived;
#[cfg(feature = "__describe")]
pub(crate) mod describe;
pub(crate) mod heap_size;
pub(crate) mod lend;
pub(crate) mod like;
pub(crate) mod matcher;
pub(crate) mod model;
mod pointer;
mod seen;
pub(crate) mod sequence;
pub(crate) mod through;
pub(crate) mod verdict;
