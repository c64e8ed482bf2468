//! Containers that note their writes, so that a rule runs again only where it must.
//!
//! Each folder uses only those after it: `types` has each container's own methods; `tracked` is the
//! one way to note a write; `check` evaluates rules and measures; and `watch` knows what was
//! written and who had read it.

mod check;
mod tracked;
mod types;
mod watch;

pub(crate) use check::Lookup;
pub use check::{Extra, Handover, body_on_view, measure_at};
pub(crate) use public::View;

/// What the crate's root exports.
pub(crate) mod public {
    pub use super::check::{ByValue, View};
    pub use super::tracked::{ByHash, ByIndex, ByKey, ByOrder, ByPosition};
    pub use super::tracked::{Container, Position, Touched, TrackedContainer};
    pub use super::types::*;
}
