//! The paper's seven benchmarks, and the command that times them.

#[cfg(feature = "cli")]
mod command;
mod programs;
