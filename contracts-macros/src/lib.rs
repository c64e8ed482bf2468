//! The attributes and derives behind `contracts-runtime`, which re-exports them.
