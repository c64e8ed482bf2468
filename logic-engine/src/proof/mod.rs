//! Works out which tests cannot fail, and makes versions of predicates that leave them out.
//!
//! The analysis is an abstract interpretation of the program *with every check on*. So a test that
//! it settles would have passed, and dropping it changes no verdict. `docs/engine/proofs.md` has the whole
//! argument.
//!
//! - [`types`] is what is known of a term, and [`store`] what is known of a clause's variables.
//! - [`entry`] decides which of a wrapper's tests a [`pattern`] of call still needs.
//! - [`walk`] follows one clause, with [`conditions`] for its tests, [`effects`] for built-ins and
//!   [`numbers`] for arithmetic. [`guards`] tells which clauses exclude one another.
//! - [`solver`] finds a [`summary`] of what a predicate does for each pattern, by induction.
//! - [`install`] hands the results to the database, and [`mod@survey`] sums them up for a reader.

mod conditions;
mod effects;
mod entry;
mod guards;
mod install;
mod numbers;
mod pattern;
mod solver;
mod store;
mod summary;
mod survey;
mod types;
mod walk;

pub(crate) use install::{Destination, Prover};
pub(crate) use survey::{Findings, survey};

use crate::automaton::Automaton;
use crate::code::PredId;
use crate::compile::Compiler;
use crate::database::Database;
use crate::term::AtomTable;
use crate::wrapper::{Decisions, Plan};

/// The program, as the analysis reads it.
#[derive(Clone, Copy)]
pub(crate) struct Program<'m> {
    pub database: &'m Database,
    pub compiler: &'m Compiler,
    pub atoms: &'m AtomTable,
    pub automaton: &'m Automaton,
    pub decisions: &'m Decisions,
    /// Whether a program goes on after a violation.
    pub carries_on: bool,
}

impl<'m> Program<'m> {
    /// The wrapper that a predicate's calls go through now.
    fn plan(self, pred: PredId) -> Option<&'m Plan> {
        Some(self.decisions.plan(self.database.wrapper(pred)?))
    }
}
