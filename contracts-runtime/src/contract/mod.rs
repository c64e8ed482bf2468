//! A contract at run time.
//!
//! Each has one static [`descriptor`]. A wrapper asks its [`switch`] and starts a [`check`], which
//! the thread then knows as its [`evaluation`]. What fails in there may [`explain`] why. If the
//! check fails, its [`description`] and those notes make a violation.

#[cfg(not(contracts_no_std))]
pub(crate) mod advice;
mod append_list;
pub(crate) mod check;
mod cold;
pub(crate) mod cost;
mod description;
pub(crate) mod descriptor;
pub(crate) mod evaluation;
pub(crate) mod explain;
#[cfg(not(contracts_no_std))]
mod filter;
mod identity;
pub(crate) mod invariant;
mod mark;
#[cfg(feature = "explore")]
pub(crate) mod nesting;
#[cfg(not(contracts_no_std))]
pub(crate) mod panic_hook;
pub(crate) mod passes;
pub(crate) mod running;
pub(crate) mod secrecy;
#[cfg(contracts_no_std)]
mod shared;
#[cfg_attr(contracts_no_std, path = "always_on.rs")]
pub(crate) mod switch;
#[cfg(not(contracts_no_std))]
mod tally;
#[cfg_attr(contracts_no_std, path = "no_warnings.rs")]
mod thinning;
#[cfg(feature = "profile")]
pub(crate) mod usage;
mod waste;
