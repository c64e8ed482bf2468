//! A Prolog-subset engine with cached run-time checking of assertions.
//!
//! An [`Engine`] loads programs and answers queries. Each [`Solution`] holds owned [`Term`]s.
//!
//! ```
//! use logic_engine::{Engine, Term};
//!
//! let mut engine = Engine::new();
//! engine.consult_str(
//!     "parent(ann, bob).  parent(bob, cat).
//!      ancestor(A, D) :- parent(A, D).
//!      ancestor(A, D) :- parent(A, P), ancestor(P, D).",
//! )?;
//!
//! let mut descendants = Vec::new();
//! for solution in engine.query("ancestor(ann, Who)")? {
//!     descendants.push(solution?["Who"].clone());
//! }
//! assert_eq!(descendants, [Term::atom("bob"), Term::atom("cat")]);
//! # Ok::<(), logic_engine::Error>(())
//! ```
//!
//! Rust and Prolog share their contracts: see [`Engine::register`], [`Engine::add_contract`] and
//! [`Engine::register_regtype`].
//!
//! The default `cli` feature builds the `logic-engine` command. A library needs none of it.

mod api;
mod arithmetic;
mod assertions;
#[cfg(feature = "cli")]
mod bench;
mod builtins;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod database;
mod host;
mod interop;
mod library;
mod load;
mod machine;
mod syntax;
mod term;

pub use api::{Compound, Engine, Error, Interrupter, Solution, Solutions, Term};
pub use assertions::{OnViolation, Settings};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use contracts_macros::{TermValue, prolog};
pub use host::Capture;
#[doc(hidden)]
pub use interop::private as __private;
pub use interop::{ConversionError, PredicateContract, TermValue};
pub use load::Diagnostic;

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 2 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// Runs the Rust code on the engine's pages of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../docs/assertions.md")]
    mod assertions {}
    #[doc = include_str!("../../docs/engine.md")]
    mod engine {}
    #[doc = include_str!("../../docs/engine-from-rust.md")]
    mod engine_from_rust {}
}
