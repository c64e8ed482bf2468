//! The one wrapper that all of a predicate's assertions make together.

mod decision;
mod expand;
mod plan;
mod quick;
mod report;
mod run;
mod ticket;

pub(super) use decision::Decisions;
pub(super) use expand::expand_wrapper;
pub(super) use plan::Planner;
pub(crate) use quick::{check_calls, check_success, makes_redundant};

use crate::machine::{Machine, Outcome};
use crate::term::Cell;

/// A contract written in Rust, on a predicate that may be written in Prolog.
pub(crate) trait Contract {
    /// Checks a call. If its solutions are to be checked too, gives a term to keep until then.
    fn calls(&self, machine: &mut Machine, args: &[Cell]) -> Outcome<Option<Cell>>;

    /// Checks one solution.
    fn success(&self, machine: &mut Machine, args: &[Cell], kept: Cell) -> Outcome<()>;
}
