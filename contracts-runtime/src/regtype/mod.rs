//! What `#[derive(Regtype)]` expands to: tree automata over Rust values.
//!
//! Each regtype is a [`state::State`]. Its generated `walk` matches one value, and comes back
//! here at every pointer and sequence, where [`check`] runs RegCheck.

pub(crate) mod ask;
pub(crate) mod bulk;
pub(crate) mod check;
pub(crate) mod derived;
#[cfg(feature = "__describe")]
pub(crate) mod describe;
pub(crate) mod lend;
pub(crate) mod like;
pub(crate) mod mirror;
mod notes;
mod pointer;
pub(crate) mod sequence;
pub(crate) mod state;
pub(crate) mod through;
pub(crate) mod verdict;
