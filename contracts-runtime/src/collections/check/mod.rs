//! Evaluates rules and measures on any tracked collection, cached or not.

mod argument;
mod collection;
mod context;
mod cycle;
mod measure;
mod methods;
mod rule;
mod summaries;
mod terms;
mod view;

pub(super) use argument::{Argument, Part, Seen, collection_argument};
pub(super) use collection::{Collection, Locate, watch_of};
pub(super) use context::Context;
pub use measure::measure_at;
pub(super) use methods::rule_methods;
pub(super) use rule::{every, refuse_captures, sum};
pub(super) use terms::Term;
pub use view::View;
