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
//! The default `cli` feature builds the `logic-engine` command. A library needs none of it, and
//! leaves it out with `default-features = false`.

mod api;
mod arithmetic;
mod assertions;
mod automaton;
#[cfg(feature = "cli")]
mod bench;
mod builtins;
mod cache;
#[cfg(feature = "cli")]
mod cli;
mod clock;
mod code;
mod compile;
mod database;
mod error;
mod exception;
mod host;
mod interop;
mod library;
mod load;
mod machine;
mod proof;
mod stack;
mod syntax;
mod term;
mod wrapper;

pub use api::{Engine, Interrupter, Solution, Solutions};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use contracts_macros::{TermValue, prolog};
pub use error::Error;
pub use host::Capture;
#[doc(hidden)]
pub use interop::private as __private;
pub use interop::{ConversionError, PredicateContract, TermValue};
pub use machine::checks::{OnViolation, Settings};
pub use syntax::Diagnostic;
pub use term::owned::{Compound, Term};

/// Runs the Rust code on the engine's pages of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/engine/assertions.md")]
mod manual {}
