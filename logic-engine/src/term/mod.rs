//! Terms: tagged cells, atoms, the heap with its trail, and terms kept off the heap.
//!
//! Every walk here is iterative and ends on cyclic terms.

mod atom;
mod cell;
mod compare;
mod export;
mod fold;
mod heap;
pub(crate) mod owned;
mod stored;
mod unify;
mod walk;

pub(crate) use atom::{Atom, AtomTable};
pub(crate) use cell::{Cell, Functor, Number, Tag};
pub(crate) use export::{Exporter, Step};
pub(crate) use fold::{fold, operands, parts, substitute, variables};
pub(crate) use heap::{Compound, Heap, ListEnd, TrailEntry, View};
pub(crate) use owned::Term;
pub(crate) use stored::Stored;
