//! Shows the writer a term on the heap.

use super::{Shape, Tree, WriteOptions, chars, quote_atom, write_tree};
use crate::machine::Machine;
use crate::term::{Cell, Functor, View};

/// The text of `term`, with the machine's operators. A variable's number is its address.
pub(crate) fn format_term(machine: &Machine, term: Cell, options: &WriteOptions) -> String {
    let cell = machine.heap.deref(term);
    write_tree(OnHeap { machine, cell }, &machine.host.ops, options)
}

#[derive(Clone, Copy)]
struct OnHeap<'a> {
    machine: &'a Machine,
    /// Dereferenced.
    cell: Cell,
}

impl<'a> Tree<'a> for OnHeap<'a> {
    fn shape(self) -> Shape<'a> {
        let atoms = &self.machine.atoms;
        match self.machine.heap.view(self.cell) {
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
        let heap = &self.machine.heap;
        let cell = heap.deref(heap.at(self.cell.address() + 1 + index));
        Self { cell, ..self }
    }

    fn address(self) -> Option<usize> {
        Some(self.cell.address())
    }
}

impl Machine {
    /// `name/arity`, for a message.
    pub(crate) fn predicate_name(&self, predicate: Functor) -> String {
        let name = quote_atom(self.atoms.name(predicate.name()));
        match name.starts_with(chars::is_symbol) {
            true => format!("({name})/{}", predicate.arity()),
            false => format!("{name}/{}", predicate.arity()),
        }
    }
}
