//! Runs the Rust code in the README and the manual as doctests. `logic-engine` runs its own pages.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}
#[doc = include_str!("../docs/architecture.md")]
mod architecture {}
#[doc = include_str!("../docs/caching.md")]
mod caching {}
#[doc = include_str!("../docs/collections.md")]
mod collections {}
#[doc = include_str!("../docs/contracts.md")]
mod contracts {}
#[cfg(feature = "explore")]
#[doc = include_str!("../docs/explorer.md")]
mod explorer {}
#[doc = include_str!("../docs/guide.md")]
mod guide {}
#[doc = include_str!("../docs/migrating.md")]
mod migrating {}
#[doc = include_str!("../docs/paper.md")]
mod paper {}
#[doc = include_str!("../docs/performance.md")]
mod performance {}
#[doc = include_str!("../docs/regtypes.md")]
mod regtypes {}
#[doc = include_str!("../docs/switches.md")]
mod switches {}
#[doc = include_str!("../docs/testing.md")]
mod testing {}
