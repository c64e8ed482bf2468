//! Which contracts are being evaluated here, and which literal of each.
//!
//! This keeps a condition that calls back into its own contract from recursing without end: only
//! the contracts that are being evaluated are passed over. It also tells a regtype, measure or
//! collection that fails whether a report may want to know why.

mod note;
mod state;
#[cfg_attr(contracts_no_std, path = "tasks.rs")]
mod threads;

pub(crate) use note::{Note, Reason};
pub use state::Site;
pub(crate) use state::State;
pub use threads::failures;
#[cfg(contracts_no_std)]
pub use threads::set_task_id;
pub(crate) use threads::{Ticket, count_failure, current, enter, enter_again};
pub(crate) use threads::{can_follow, is_inside_secret, unwatched, with_notes};
