//! Which contracts are being evaluated here, and which literal of each.
//!
//! This keeps a condition that calls back into its own contract from recursing without end: only
//! the contracts that are being evaluated are passed over. It also tells a regtype, measure or
//! collection that fails whether a report may want to know why.

mod record;
#[cfg_attr(contracts_no_std, path = "tasks.rs")]
mod threads;

pub(super) use record::{Evaluation, Note, Reason};
pub use threads::failures;
#[cfg(contracts_no_std)]
pub use threads::set_task_id;
pub(super) use threads::{Ticket, can_follow, count_failure, current, enter};
#[cfg(not(contracts_no_std))]
pub(super) use threads::{forget_all, innermost};
pub(super) use threads::{is_inside_secret, with_bits, with_notes};
