//! What Rust programs see of the engine.

mod convert;
mod engine;
mod error;
mod explain;
mod solutions;
mod term;

pub(crate) use convert::Exporter;
pub use engine::{Engine, Interrupter};
pub use error::Error;
pub use solutions::{Solution, Solutions};
pub use term::{Compound, Term};
