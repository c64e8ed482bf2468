//! A contract at run time.
//!
//! Each has one static [`descriptor`]. A wrapper asks its [`switch`] and starts a [`check`], which
//! the thread then knows as its [`evaluation`]. What fails in there may [`explain`] why. If the
//! check fails, its [`description`] and those notes make a violation.

mod append_list;
pub(crate) mod check;
mod cold;
mod description;
pub(crate) mod descriptor;
pub(crate) mod evaluation;
pub(crate) mod explain;
pub(crate) mod invariant;
mod mark;
#[cfg(not(contracts_no_std))]
mod panic_hook;
pub(crate) mod secrecy;
#[cfg_attr(contracts_no_std, path = "always_on.rs")]
pub(crate) mod switch;
mod waste;
