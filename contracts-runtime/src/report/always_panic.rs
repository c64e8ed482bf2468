//! What happens to a violation without std: it panics.

use alloc::string::{String, ToString};

use super::violation::Violation;

#[cfg(feature = "warn")]
compile_error!("the feature `warn` of contracts-runtime needs std: there is nowhere to print to");

#[cfg(feature = "explore")]
compile_error!("the feature `explore` of contracts-runtime needs std: it catches panics");

#[cfg(feature = "profile")]
compile_error!("the feature `profile` of contracts-runtime needs std: there is no clock");

/// Returns the message for the wrapper to panic with.
pub(crate) fn respond(violation: Violation, _: Option<u64>) -> Option<String> {
    Some(violation.to_string())
}

/// A panic has said all that can be said.
pub(crate) fn add_to_panic(_: impl FnOnce() -> String) {}
