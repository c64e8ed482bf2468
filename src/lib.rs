//! Runs the Rust code in the manual as doctests. `logic-engine` runs its own pages, and a test runs
//! the README.
#![cfg(doctest)]

#[doc = include_str!("../docs/collections.md")]
mod collections {}
#[doc = include_str!("../docs/contents.md")]
mod contents {}
#[doc = include_str!("../docs/contracts.md")]
mod contracts {}
#[doc = include_str!("../docs/guide.md")]
mod guide {}
#[doc = include_str!("../docs/migrating.md")]
mod migrating {}
#[doc = include_str!("../docs/production.md")]
mod production {}
#[cfg(feature = "explore")]
#[doc = include_str!("../docs/explorer.md")]
mod explorer {}
