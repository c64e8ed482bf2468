//! Checks terms against the automaton, and keeps what was found true for as long as it is.

mod cache;
mod cell_set;
mod explain;
mod glance;
mod ledger;
mod marks;
mod walk;

pub(super) use cache::Cache;
pub(super) use explain::explain;
pub(super) use glance::{glance, glance_at_result};
pub(super) use marks::Mark;
pub(super) use walk::{Search, decide};
