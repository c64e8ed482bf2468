//! Violations: what a report says, and what happens to it.

#[cfg(not(contracts_no_std))]
pub(crate) mod capture;
pub(crate) mod evaluation;
pub(crate) mod explain;
mod notes;
pub(crate) mod outline;
pub(crate) mod report;
#[cfg_attr(contracts_no_std, path = "always_panic.rs")]
pub(crate) mod response;
pub(crate) mod secrecy;
pub(crate) mod seldom;
pub(crate) mod text;
#[cfg(not(contracts_no_std))]
pub(crate) mod warning;
mod waste;

pub(crate) use notes::Notes;
pub use report::{Culprit, FailedCase, FailedLiteral, Kind, Violation};
pub(crate) use response::{add_to_panic, respond};
pub use secrecy::hide_values;
