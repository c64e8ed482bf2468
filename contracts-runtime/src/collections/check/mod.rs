//! Evaluates rules and measures on any tracked collection, cached or not.

mod argument;
mod collection;
mod cycle;
mod everywhere;
mod measure;
mod rule;
mod summaries;
mod terms;
mod view;

pub(super) use argument::{Argument, Seen};
pub(super) use collection::Locate;
pub(super) use collection::{Collection, followable};
pub use measure::measure_at;
pub(super) use rule::{RuleCall, refuse_captures};
pub(super) use terms::Term;
pub(super) use view::ReadContext;
pub use view::View;
