//! Contracts for data structures that can stay switched on.
//!
//! Checking a whole structure on every call turns O(log n) into O(n). This crate remembers, by
//! address, what was already verified. Every check still runs and gives the verdict that it would
//! give uncached, but costs about as much as what changed.
//!
//! ```
//! use contracts_runtime::{Regtype, measure, pred};
//! use std::rc::Rc;
//!
//! #[derive(Regtype)]
//! #[regtype(Digits = Nil | Cons(0..10, Digits))]
//! enum List {
//!     Nil,
//!     Cons(u8, Rc<List>),
//! }
//!
//! #[measure]
//! fn length(list: &Rc<List>) -> usize {
//!     match &**list {
//!         List::Nil => 0,
//!         List::Cons(_, tail) => 1 + length(tail),
//!     }
//! }
//!
//! #[pred(
//!     calls = Digits::holds(list) && digit < 10,
//!     success = Digits::holds(&ret) && length(&ret) == length(list) + 1
//! )]
//! fn push(list: &Rc<List>, digit: u8) -> Rc<List> {
//!     Rc::new(List::Cons(digit, list.clone()))
//! }
//!
//! // Each push checks the whole list twice, in constant time.
//! let list = (0..1000).fold(Rc::new(List::Nil), |list, _| push(&list, 7));
//! assert_eq!(length(&list), 1000);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | put a contract on a function | [`macro@requires`], [`macro@ensures`], [`macro@pred`] |
//! | on a type's methods, or a trait's | [`macro@invariant`], [`macro@contract_trait`] |
//! | state a type's invariant once, and ask for it | [`Invariant`] |
//! | keep secrets out of reports | `#[redact]`, [`hide_values`] |
//! | describe a shape | [`Regtype`], [`Prop`] |
//! | check order, balance or size | [`macro@measure`] |
//! | do so on a tree that changes in place | [`Tracked`] |
//! | check a vector, an arena or maps | [`TrackedVec`], [`TrackedHashMap`], [`TrackedBTreeMap`], [`View`] |
//! | switch checks, or handle violations | [`set_checks`], [`set_on_violation`], [`set_violation_handler`] |
//! | choose or watch the cache | [`set_cache`], [`with_cache`], [`stats`] |
//! | use `Rc::get_mut` on a checked node | [`release`] |
//!
//! The cargo features are `off`, `release-off`, `warn`, `cache-lru`, `cache-direct`, `cache-none`
//! and `audit`. The environment variables are `CONTRACTS_CHECKS`, `CONTRACTS_ON_VIOLATION`,
//! `CONTRACTS_VALUES`,
//! `CONTRACTS_CACHE`, `CONTRACTS_CACHE_SIZE` and `CONTRACTS_DEPTH_LIMIT`. The manual, in the
//! repository's `docs` folder, describes them.

#![cfg_attr(contracts_no_std, no_std)]
#![cfg_attr(
    contracts_no_std,
    allow(dead_code, reason = "much serves only the tables and the settings")
)]

extern crate alloc;

mod ambient;
mod cache;
mod collections;
mod measure;
mod mismatch;
mod nodes;
mod regcheck;
mod regtype;
mod settings;
mod violation;
mod wrapper;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(not(contracts_no_std))]
pub use cache::control::{cache_config, reset_stats, set_cache, stats, with_cache};
pub use cache::control::{clear_cache, release};
#[cfg(not(contracts_no_std))]
pub use collections::TrackedHashMap;
pub use collections::{TrackedBTreeMap, TrackedVec, View};
pub use contracts_macros::{Regtype, contract_trait, ensures, invariant, measure, pred, requires};
pub use contracts_macros::{contract, debug_ensures, debug_invariant, debug_requires};
pub use contracts_macros::{test_ensures, test_invariant, test_requires};
pub use mismatch::Mismatch;
pub use nodes::{Memoized, Tracked};
pub use regcheck::config::{CacheConfig, Policy};
pub use regcheck::walk::Stats;
pub use regtype::state::Prop;
pub use settings::ConfigError;
pub use violation::{Culprit, FailedCase, FailedLiteral, Kind, OnViolation, Violation};
pub use violation::{hide_values, set_on_violation, set_violation_handler, take_violations};
pub use wrapper::{Invariant, set_checks};
