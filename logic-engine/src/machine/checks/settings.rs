//! How an engine checks assertions.

use contracts_runtime::CacheConfig;

/// What happens when an assertion is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnViolation {
    /// Throw `error(assertion_violation(Kind, Name/Arity), Context)`.
    Throw,
    /// Write the report on the engine's error stream, and carry on.
    Warn,
    /// Add the violation to the error set, and carry on.
    Record,
}

/// How an engine checks assertions. The defaults follow the cargo features of `contracts-runtime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Whether assertions are checked, on predicates that have no switch of their own.
    pub checks: bool,
    /// The cache policy, its size and depth limit, and audit.
    pub cache: CacheConfig,
    /// What a violation does.
    pub on_violation: OnViolation,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            checks: contracts_runtime::__private::ENABLED,
            cache: CacheConfig::default(),
            on_violation: match contracts_runtime::OnViolation::default() {
                contracts_runtime::OnViolation::Warn => OnViolation::Warn,
                _ => OnViolation::Throw,
            },
        }
    }
}
