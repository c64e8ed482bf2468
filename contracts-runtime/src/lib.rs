//! Contracts for data structures that can stay switched on.
//!
//! Checking a whole structure on every call turns O(log n) into O(n). This crate remembers what was
//! already verified. Every check still runs and gives the verdict that it would give uncached, but
//! costs about as much as what changed.
//!
//! ```
//! use contracts_runtime::{Memoized, Regtype, ensures, measure};
//! use std::rc::Rc;
//!
//! #[derive(Regtype)]
//! struct List(u64, Option<Rc<Memoized<List>>>);
//!
//! #[measure]
//! fn sum(list: Option<&Memoized<List>>) -> u64 {
//!     list.map_or(0, |list| list.0 + sum(list.1.as_deref()))
//! }
//!
//! #[ensures(sum(Some(&ret)) == old(sum(rest.as_deref())) + n)]
//! fn push(rest: Option<Rc<Memoized<List>>>, n: u64) -> Rc<Memoized<List>> {
//!     Rc::new(List(n, rest).into())
//! }
//!
//! // Each push sums the whole list twice, in constant time.
//! let list = (1..=1000).fold(None, |list, n| Some(push(list, n)));
//! assert_eq!(sum(list.as_deref()), 500_500);
//! ```
//!
//! If you have a structure with a function that checks it, start with the [guide](manual::guide).
//! The [`manual`] has the rest.
//!
//! | To | Use |
//! |---|---|
//! | put a contract on a function | [`macro@requires`], [`macro@ensures`], [`macro@pred`] |
//! | on a type's methods, or a trait's | [`macro@invariant`], [`macro@contract_trait`] |
//! | state a type's invariant once, and ask for it | [`Invariant`] |
//! | use a checker that asserts | [`passes`] |
//! | keep secrets out of reports | `#[redact]`, [`hide_values`] |
//! | describe a shape | [`Regtype`], [`Prop`] |
//! | check order, balance or size | [`macro@measure`] |
//! | say that nothing else was lost or gained | [`BagHash`], [`SeqHash`] |
//! | keep summaries inside the nodes, behind any pointer or in a box | [`Memoized`], [`Tracked`] |
//! | check a vector, a queue, maps or sets | [`TrackedVec`], [`TrackedVecDeque`], [`TrackedHashMap`], [`TrackedBTreeMap`], [`View`] |
//! | or a container of your own | [`TrackedContainer`] |
//! | switch checks, or handle violations | [`set_checks`], [`set_on_violation`], [`set_violation_handler`] |
//! | find bugs by random calls | `explore!`, under that feature: see the [explorer](manual::explorer) |
//! | expect a violation in a test | [`record_violations`] |
//! | find slow and untested contracts | `profile()`, under that feature |
//! | choose or watch the cache | [`set_cache`], [`with_cache`], [`stats`] |
//! | use `Rc::get_mut` on a checked node | [`release`] |
//!
//! Cargo features and environment variables do the same [switching](manual::production).

#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(contracts_no_std, no_std)]
#![cfg_attr(
    contracts_no_std,
    allow(dead_code, reason = "much serves only the tables and the settings")
)]

extern crate alloc;

// Files that are tested under loom take their atomics from here: see `loom/src/lib.rs`.
use core::sync::atomic;

mod cache;
mod collections;
mod contents;
mod contract;
#[cfg(feature = "explore")]
mod explore;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
mod measure;
mod mismatch;
mod nodes;
mod opaque_cell;
#[cfg(feature = "profile")]
mod profile;
mod regcheck;
mod regtype;
mod report;
mod settings;
mod wrapper;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(not(contracts_no_std))]
pub use cache::control::{cache_config, reset_stats, set_cache, stats, with_cache};
pub use cache::control::{clear_cache, release};
pub use collections::public::*;
pub use contents::{BagHash, SeqHash};
#[cfg(contracts_no_std)]
pub use contract::evaluation::set_task_id;
pub use contract::invariant::Invariant;
pub use contract::passes::passes;
pub use contract::secrecy::hide_values;
#[cfg(not(contracts_no_std))]
pub use contract::switch::set_checks;
pub use contracts_macros::{Regtype, contract_trait, ensures, invariant, measure, pred, requires};
pub use contracts_macros::{contract, debug_ensures, debug_invariant, debug_requires};
pub use contracts_macros::{test_ensures, test_invariant, test_requires};
pub use mismatch::Mismatch;
pub use nodes::{Memoized, Tracked};
#[cfg(feature = "profile")]
pub use profile::{ContractProfile, Profile, Recheck, Untested, profile};
pub use regcheck::config::{CacheConfig, Policy};
pub use regcheck::walk::Stats;
pub use regtype::matcher::Prop;
#[cfg(not(contracts_no_std))]
pub use report::capture::record_violations;
#[cfg(not(contracts_no_std))]
pub use report::response::{OnViolation, set_on_violation, set_violation_handler, take_violations};
pub use report::{Blame, Culprit, FailedCase, FailedLiteral, Kind, Violation};
pub use settings::ConfigError;
#[cfg(feature = "explore")]
pub use {
    arbitrary,
    explore::{Explorer, Failure},
};
