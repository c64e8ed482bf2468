//! Shows the writer a term that Rust owns.

use std::fmt;

use super::{OpTable, Shape, Tree, WriteOptions, write_tree};
use crate::term::owned::{Compound, Term};

impl<'a> Tree<'a> for &'a Term {
    fn shape(self) -> Shape<'a> {
        match self {
            Term::Var(number) => Shape::Var(*number),
            Term::Int(n) => Shape::Int(*n),
            Term::Float(x) => Shape::Float(*x),
            Term::Atom(name) => Shape::Atom(name),
            Term::Compound(compound) => Shape::Compound(compound.name(), compound.args().len()),
        }
    }

    fn arg(self, index: usize) -> Self {
        &self.args()[index]
    }

    fn address(self) -> Option<usize> {
        None
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&write_tree(
            self,
            OpTable::standard(),
            &WriteOptions::writeq(),
        ))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Compound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Term::Compound(self.clone()).fmt(f)
    }
}
