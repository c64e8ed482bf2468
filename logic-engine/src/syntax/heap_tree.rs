//! Shows the writer a term on the heap.

use super::{OpTable, Shape, Tree, WriteOptions, chars, quote_atom, write_tree};
use crate::term::{AtomTable, Cell, Functor, Heap, View};

/// The text of `term`. A variable's number is its address.
pub(crate) fn write_cell(
    heap: &Heap,
    atoms: &AtomTable,
    term: Cell,
    ops: &OpTable,
    options: &WriteOptions,
) -> String {
    let cell = heap.deref(term);
    write_tree(OnHeap { heap, atoms, cell }, ops, options)
}

#[derive(Clone, Copy)]
struct OnHeap<'a> {
    heap: &'a Heap,
    atoms: &'a AtomTable,
    /// Dereferenced.
    cell: Cell,
}

impl<'a> Tree<'a> for OnHeap<'a> {
    fn shape(self) -> Shape<'a> {
        let atoms = self.atoms;
        match self.heap.view(self.cell) {
            View::Var(address) => Shape::Var(address),
            View::Int(n) => Shape::Int(n),
            View::Float(x) => Shape::Float(x),
            View::Atom(atom) => Shape::Atom(atoms.name(atom)),
            View::Compound(compound) => Shape::Compound(
                atoms.name(compound.functor.name()),
                compound.functor.arity(),
            ),
        }
    }

    fn arg(self, index: usize) -> Self {
        let heap = self.heap;
        let cell = heap.deref(heap.at(self.cell.address() + 1 + index));
        Self { cell, ..self }
    }

    fn address(self) -> Option<usize> {
        Some(self.cell.address())
    }
}

/// `name/arity`, for a message.
pub(crate) fn predicate_name(atoms: &AtomTable, predicate: Functor) -> String {
    let name = quote_atom(atoms.name(predicate.name()));
    match name.starts_with(chars::is_symbol) {
        true => format!("({name})/{}", predicate.arity()),
        false => format!("{name}/{}", predicate.arity()),
    }
}
