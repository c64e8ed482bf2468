//! The one wrapper that all of a predicate's assertions make together.

mod decision;
mod expand;
mod plan;
mod report;
mod run;

pub(super) use decision::Decisions;
pub(super) use expand::expand_wrapper;
pub(super) use plan::{Plan, Planner};
pub(crate) use run::{check_calls, check_success};

use std::rc::Rc;

use crate::machine::{Machine, Outcome};
use crate::term::Cell;

/// A contract written in Rust, on a predicate that may be written in Prolog.
pub(crate) trait Contract {
    /// Checks a call. If its solutions are to be checked too, gives a term to keep until then.
    fn calls(&self, machine: &mut Machine, args: &[Cell]) -> Outcome<Option<Cell>>;

    /// Checks one solution.
    fn success(&self, machine: &mut Machine, args: &[Cell], kept: Cell) -> Outcome<()>;
}

/// What the machine's two check instructions refer to by number. A wrapper is never changed or
/// dropped, since a call that it let in may still be running.
pub(super) struct Wrapper {
    /// Where its entry check starts among the [`Decisions`].
    pub entry: u32,
    pub plan: Rc<Plan>,
}
