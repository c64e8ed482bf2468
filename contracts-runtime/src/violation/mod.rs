//! Violations: what a report says, and what happens to it.

pub(crate) mod capture;
pub(crate) mod report;
mod response;

pub use report::{FailedCase, FailedLiteral, Kind, Violation};
pub(crate) use response::respond;
pub use response::{OnViolation, set_on_violation, set_violation_handler, take_violations, warn};
