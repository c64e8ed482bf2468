//! Rust and Prolog in one program.
//!
//! - [`value`] and [`std_types`] convert values to and from terms.
//! - [`predicate`] calls a Rust [`function`] from Prolog.
//! - [`contract`] checks a Prolog predicate with a Rust function's contract.
//! - [`regtype`] turns a derived regtype into states of the engine's automaton, by way of each
//!   type's [`layout`].

mod call;
mod contract;
mod conversion;
mod function;
mod layout;
mod predicate;
mod regtype;
mod std_types;
mod value;

pub use contract::PredicateContract;
pub use conversion::ConversionError;
pub use value::TermValue;

/// What the macros' expansions need. Not part of the public interface.
pub mod private {
    pub use super::contract::{entry_contract, full_contract};
    pub use super::conversion::Conversion;
    pub use super::layout::{Constructor, Form, Layout};
    pub use crate::__term_value_entry_points as entry_points;
}
