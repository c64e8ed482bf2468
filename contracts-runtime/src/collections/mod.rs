//! Containers that note their writes, so that a rule runs again only where it must.
//!
//! Each folder uses only those after it: `types` has each container's own methods; `tracked` is the
//! one way to note a write; `check` evaluates rules and measures; and `watch` knows what was
//! written and who had read it.

mod check;
mod tracked;
mod types;
mod watch;

pub use check::{View, measure_at};
pub use types::*;
