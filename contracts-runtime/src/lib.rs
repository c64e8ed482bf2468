//! Contracts that stay switched on.

mod cache;
mod erased;
mod measure;
mod regcheck;
mod regtype;
mod settings;
mod tracked;
mod violation;
mod wrapper;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use cache::{cache_config, clear_cache, release, reset_stats, set_cache, stats, with_cache};
pub use contracts_macros::{Regtype, contract_trait, ensures, invariant, measure, pred, requires};
pub use regcheck::config::{CacheConfig, Policy};
pub use regcheck::walk::Stats;
pub use regtype::mismatch::Mismatch;
pub use regtype::state::Prop;
pub use settings::ConfigError;
pub use tracked::Tracked;
pub use violation::{FailedCase, FailedLiteral, Kind, OnViolation, Violation};
pub use violation::{set_on_violation, set_violation_handler, take_violations};
pub use wrapper::set_checks;
