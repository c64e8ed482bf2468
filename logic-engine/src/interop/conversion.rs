//! The state of a conversion between values and terms, and how one can fail.

use std::any::{Any, TypeId};
use std::fmt;

use hashbrown::HashMap;

use crate::syntax::{OpTable, WriteOptions, write_tree};
use crate::term::Term;

/// A value has no term, or a term is not that of a value of the type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConversionError(pub(super) Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Mismatch {
        expected: &'static str,
        found: Term,
    },
    /// A number, as Rust prints it.
    NoTerm(String),
    TooLarge,
}

impl ConversionError {
    /// `found` is not a term of the type that Prolog programs know as `expected`.
    ///
    /// In a call from Prolog this becomes `type_error(Expected, Found)`, or an
    /// `instantiation_error` if `found` is a variable.
    pub fn new(expected: &'static str, found: &Term) -> Self {
        Self(Cause::Mismatch {
            expected,
            found: found.clone(),
        })
    }

    pub(super) fn no_term(number: impl fmt::Display) -> Self {
        Self(Cause::NoTerm(number.to_string()))
    }
}

impl fmt::Display for ConversionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Mismatch { expected, found } => {
                let found = write_tree(found, OpTable::standard(), &WriteOptions::brief());
                write!(f, "expected {expected}, found {found}")
            }
            Cause::NoTerm(number) => write!(f, "Prolog has no number {number}"),
            Cause::TooLarge => f.write_str("the value would not fit in the memory limit"),
        }
    }
}

impl std::error::Error for ConversionError {}

/// An address, with the type of what was made from what is there.
type SharedKey = (usize, TypeId);

/// The state of one conversion.
pub struct Conversion {
    /// Bytes that may still be made. A small term that shares much can be a huge tree of boxes.
    pub(super) room: usize,
    pub(super) values: HashMap<SharedKey, Box<dyn Any>>,
    pub(super) terms: HashMap<SharedKey, Term>,
}

impl Default for Conversion {
    fn default() -> Self {
        Self::within(usize::MAX)
    }
}

impl Conversion {
    pub(super) fn within(room: usize) -> Self {
        Self {
            room,
            values: HashMap::new(),
            terms: HashMap::new(),
        }
    }
}
