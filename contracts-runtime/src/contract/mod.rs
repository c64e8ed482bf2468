//! A contract at run time: what is known of it, and its evaluation.

pub(crate) mod evaluation;
pub(crate) mod explain;
pub(crate) mod notes;
pub(crate) mod secrecy;
pub(crate) mod seldom;
mod waste;
