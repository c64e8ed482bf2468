//! How an engine checks assertions.

use contracts_runtime::{CacheConfig, Policy};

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
    /// Whether tests that are proved to pass are left out, which changes no verdict. With `None`,
    /// as at first, they are under the `adaptive` policy and under no other.
    pub prove: Option<bool>,
}

impl Settings {
    pub(crate) fn proves(&self) -> bool {
        self.prove.unwrap_or(self.cache.policy == Policy::Adaptive)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            checks: contracts_runtime::__private::ENABLED,
            cache: CacheConfig::default(),
            prove: None,
            on_violation: match contracts_runtime::OnViolation::default() {
                contracts_runtime::OnViolation::Warn => OnViolation::Warn,
                _ => OnViolation::Throw,
            },
        }
    }
}
