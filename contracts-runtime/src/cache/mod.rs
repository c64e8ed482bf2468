//! What is remembered about Rust values, and for how long.
//!
//! A verdict is kept in a `Store`, and only while something guarantees that its node is unchanged:
//!
//! | Store | The node is known by | It is held still by |
//! |---|---|---|
//! | `tables` | its pointer | a `Weak` in the entry |
//! | `memo` | holding the entry | `DerefMut`, which empties the memo |
//! | `ledger` | its pointer | a running function's borrow |
//!
//! `visit` takes a node through RegCheck, whichever store it has.

pub(crate) mod control;
mod counted;
pub(crate) mod ledger;
#[cfg_attr(
    any(feature = "off", all(feature = "release-off", not(debug_assertions))),
    path = "no_memo.rs"
)]
pub(crate) mod memo;
pub(crate) mod place;
pub(crate) mod store;
pub(crate) mod tables;
pub(crate) mod thread;
pub(crate) mod visit;
