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
//! The default `cli` feature builds the `logic-engine` command. A library needs none of it.

mod api;
mod arithmetic;
mod builtins;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod database;
mod host;
mod library;
mod load;
mod machine;
mod syntax;
mod term;

pub use api::{Compound, Engine, Error, Interrupter, Solution, Solutions, Term};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use host::Capture;
pub use load::Diagnostic;

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 2 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

// PLACEHOLDER until src/assertions/mod.rs lands: replace all below with `mod assertions;`.
pub use assertions::{OnViolation, Settings};
#[allow(missing_docs)]
mod assertions {
    use crate::{Engine, Term, load::*, machine::Machine, term::Functor};
    use contracts_runtime::{CacheConfig, Stats};
    pub(crate) type Violation = String;
    #[derive(Default)]
    pub(crate) struct Checks {}
    #[derive(Default, Clone, Copy)]
    pub enum OnViolation {
        #[default]
        Throw,
        Warn,
        Record,
    }
    #[derive(Default)]
    pub struct Settings {
        pub checks: bool,
        pub cache: CacheConfig,
        pub on_violation: OnViolation,
    }
    impl Engine {
        pub fn settings(&self) -> Settings {
            Settings::default()
        }
        pub fn configure(&mut self, _: Settings) {}
        pub fn stats(&self) -> Stats {
            Stats::default()
        }
        pub fn take_violations(&mut self) -> Vec<Violation> {
            Vec::new()
        }
    }
    pub(crate) const PRELUDE: &str = "";
    pub(crate) fn declare(
        _: &mut Machine,
        _: &Term,
        _: &hashbrown::HashMap<usize, String>,
        _: &Location,
    ) -> Result<(), String> {
        Ok(())
    }
    pub(crate) fn note_clause(_: &mut Machine, _: Functor, _: &Location) {}
    pub(crate) fn link(_: &mut Machine) -> Vec<Diagnostic> {
        Vec::new()
    }
    pub(crate) fn link_ready(_: &mut Machine) {}
    pub(crate) fn forget_file(_: &mut Machine, _: &str) {}
    pub(crate) fn expand(_: &mut Machine) -> String {
        String::new()
    }
    pub(crate) fn report_of(_: &Machine, _: &Term) -> Option<Violation> {
        None
    }
}
