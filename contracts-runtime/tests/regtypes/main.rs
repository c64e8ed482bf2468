//! Regtypes, measures, `Tracked` and the caches, as a user meets them.

mod arguments;
mod cases;
mod contents;
mod deep;
mod endings;
mod environment;
mod frozen;
mod generics;
mod grammar;
mod identity;
mod leaves;
mod like;
mod measures;
mod memoized;
mod memory;
mod mismatch;
mod policies;
mod release;
mod spine;
mod strict_lints;
mod structures;
mod support;
mod tracked;
