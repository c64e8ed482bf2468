//! The one wrapper that all of a predicate's assertions make together, as data.

mod assertion;
mod computation;
mod decision;
mod exit_key;
mod formula;
mod plan;
mod proof;

pub(crate) use assertion::{Assertion, Literal, Names, is_operation, show, show_compactly};
pub(crate) use computation::{Computation, Event};
pub(crate) use decision::{Checking, Decisions, End};
pub(crate) use exit_key::ExitKey;
pub(crate) use formula::Formula;
pub(crate) use plan::{Case, Condition, Plan, Pre, Stated, Status, Test, tests_of};
pub(crate) use proof::{Proof, Side};
