//! Evaluates rules and measures on any tracked collection, cached or not.

mod argument;
mod collection;
mod cost;
mod cycle;
mod everywhere;
mod extra;
mod measure;
mod pass;
mod rule;
mod summaries;
mod terms;
mod view;

pub use argument::ByValue;
pub(super) use argument::{Argument, Seen};
pub(crate) use collection::Lookup;
pub(super) use collection::{Collection, Locate, followable, primitives};
pub use extra::{Extra, Handover};
pub use measure::{body_on_view, measure_at};
pub(super) use rule::{RuleCall, refuse_captures};
pub(super) use terms::Term;
pub(super) use view::ReadContext;
pub use view::View;
