//! Contracts that stay switched on.

mod regcheck;
mod settings;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use regcheck::config::{CacheConfig, Policy};
pub use regcheck::walk::Stats;
pub use regtype::mismatch::Mismatch;
pub use settings::ConfigError;
mod regtype {
    pub(crate) mod mismatch;
}
