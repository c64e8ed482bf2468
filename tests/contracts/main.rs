//! Contracts on Rust functions, as a user sees them.

mod cases;
mod shapes;
mod support;
