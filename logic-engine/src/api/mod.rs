//! What Rust programs see of the engine.

mod checks;
mod engine;
mod solutions;

pub use engine::{Engine, Interrupter};
pub use solutions::{Solution, Solutions};
