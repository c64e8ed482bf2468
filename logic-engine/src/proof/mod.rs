//! Works out which tests cannot fail, and makes versions of predicates that leave them out.
//!
//! The analysis is an abstract interpretation of the program *with every check on*. So a test that
//! it settles would have passed, and dropping it changes no verdict. `docs/proofs.md` has the whole
//! argument.
//!
//! - [`types`] is what is known of a term, and [`store`] what is known of a clause's variables.
//! - [`walk`] follows one clause, with [`effects`] for built-ins and [`numbers`] for arithmetic.
//!   [`guards`] tells which clauses exclude one another.
//! - [`solver`] finds what a predicate does for each [`pattern`] of call, by induction.
//! - [`door`] decides which of a wrapper's tests such a call still needs.
//! - [`install`] hands the results to the database, and [`mod@survey`] sums them up for a reader.

mod door;
mod effects;
mod guards;
mod install;
mod numbers;
mod pattern;
mod solver;
mod store;
mod survey;
mod types;
mod walk;

pub(crate) use install::{Prover, Site};
pub(crate) use survey::{Findings, survey};

use crate::automaton::Automaton;
use crate::compile::Compiler;
use crate::database::Database;
use crate::term::AtomTable;
use crate::wrapper::Decisions;

/// The program, as the analysis reads it.
#[derive(Clone, Copy)]
pub(crate) struct World<'m> {
    pub database: &'m Database,
    pub compiler: &'m Compiler,
    pub atoms: &'m AtomTable,
    pub automaton: &'m Automaton,
    pub decisions: &'m Decisions,
    /// Whether a program goes on after a violation.
    pub carries_on: bool,
}
