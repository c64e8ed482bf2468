//! Violations: what a report says, and what happens to it.

#[cfg(not(contracts_no_std))]
pub(crate) mod capture;
mod contents;
pub(crate) mod outline;
#[cfg_attr(contracts_no_std, path = "always_panic.rs")]
pub(crate) mod response;
pub(crate) mod text;
pub(crate) mod violation;
#[cfg(not(contracts_no_std))]
pub(crate) mod warning;

pub(crate) use response::{add_to_panic, respond};
pub use violation::{Blame, Culprit, FailedCase, FailedLiteral, Kind, Violation};
