//! RegCheck, Algorithm 1 of the paper, and the tables behind its cache policies.
//!
//! Nothing here knows what a node is. A Rust value comes with a `Store` and an engine term with a
//! `Memory`, which say where its verdict is kept, and each with a closure that checks its children.

pub(crate) mod algorithm;
mod cell;
pub(crate) mod config;
pub(crate) mod direct;
pub(crate) mod hash;
pub(crate) mod lru;
pub(crate) mod segment;
pub(crate) mod spine;
mod stack;
pub(crate) mod steps;
pub(crate) mod walk;
