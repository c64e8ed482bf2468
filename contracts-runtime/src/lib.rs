//! Contracts that stay switched on.

mod regcheck;
mod settings;
mod violation;
mod wrapper;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use contracts_macros::{contract_trait, ensures, invariant, pred, requires};
pub use regcheck::config::{CacheConfig, Policy};
pub use regcheck::walk::Stats;
pub use regtype::mismatch::Mismatch;
pub use settings::ConfigError;
pub use violation::{FailedCase, FailedLiteral, Kind, OnViolation, Violation};
pub use violation::{set_on_violation, set_violation_handler, take_violations};
pub use wrapper::set_checks;
mod regtype {
    pub(crate) mod mismatch;
}
