//! Violations: what a report says, and what happens to it.

pub(crate) mod capture;
pub(crate) mod evaluation;
pub(crate) mod explain;
mod notes;
pub(crate) mod outline;
pub(crate) mod report;
mod response;
pub(crate) mod secrecy;
pub(crate) mod seldom;
pub(crate) mod text;
mod waste;

pub(crate) use notes::Notes;
pub use report::{Culprit, FailedCase, FailedLiteral, Kind, Violation};
pub use response::{OnViolation, set_on_violation, set_violation_handler, take_violations, warn};
pub(crate) use response::{respond, tell};
pub use secrecy::hide_values;
