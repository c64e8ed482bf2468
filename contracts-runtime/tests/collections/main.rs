//! Tracked collections, their rules and their measures.

mod cases;
mod random;
mod support;
