//! How a type's terms are built, as data.

use std::any::TypeId;

use contracts_runtime::__private::Test;

use super::conversion::Conversion;
use crate::term::Term;

/// A test on a value, applied to its term.
pub(super) type TermTest = Box<dyn Fn(&Term, &mut Conversion) -> bool>;

/// A type that converts to terms.
#[derive(Clone, Copy)]
pub struct Layout {
    pub(super) id: TypeId,
    pub(super) rust_name: &'static str,
    pub(super) form: fn() -> Form,
    /// Whether a term is that of a value.
    pub(super) converts: fn(&Term, &mut Conversion) -> bool,
    /// `None` if the test takes another type.
    pub(super) adapt: fn(&Test) -> Option<TermTest>,
}

impl Layout {
    /// The type's name without its module paths, for a report.
    pub(super) fn short_name(&self) -> String {
        let pieces = self
            .rust_name
            .split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
        pieces
            .filter_map(|piece| piece.rsplit("::").next())
            .collect()
    }
}

/// The outermost level of a type's terms.
pub enum Form {
    /// Only a conversion can tell.
    Opaque,
    /// Any term at all.
    Any,
    /// Any integer.
    Integer,
    /// An integer from 0 to this.
    Natural(i64),
    /// Any float.
    Float,
    /// Any atom.
    Atom,
    /// The terms of another type.
    Pointer(Layout),
    /// `none` or `some(X)`.
    Optional(Layout),
    /// `A-B-C`, or `[]` if there are no parts.
    Tuple(Vec<Layout>),
    /// A list, of this length if the type has one.
    List(Layout, Option<usize>),
    /// The variants of an enum, or the one constructor of a struct.
    Constructors(Vec<Constructor>),
}

/// A variant or a struct.
pub struct Constructor {
    /// The name that a regtype knows it by.
    pub rust_name: &'static str,
    /// The name of its term.
    pub name: &'static str,
    /// In the order declared.
    pub fields: Vec<Layout>,
}
