//! What is remembered about Rust values, and for how long.
//!
//! A verdict is kept in a `Store`, and only while something guarantees that its node is unchanged:
//!
//! | Store | The node is known by | It is held still by |
//! |---|---|---|
//! | `tables` | its pointer | a `Weak` in the entry |
//! | `nodes::memo` | holding the entry | `DerefMut`, which empties the memo |
//! | `loans` | its pointer | a running function's borrow |
//!
//! `visit` takes a node through RegCheck, whichever store it has.

pub(crate) mod block_pool;
pub(crate) mod current;
pub(crate) mod loans;
pub(crate) mod pointer;
pub(crate) mod prefetch;
pub(crate) mod try_lock;
pub(crate) mod value_id;
pub(crate) mod visit;

#[cfg(not(contracts_no_std))]
pub(crate) mod control;
#[cfg(not(contracts_no_std))]
mod counted;
#[cfg(not(contracts_no_std))]
mod tables;
#[cfg(not(contracts_no_std))]
pub(crate) mod thread;

#[cfg(contracts_no_std)]
mod without_std;
#[cfg(contracts_no_std)]
pub(crate) use without_std::{control, thread};
