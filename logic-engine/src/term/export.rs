//! Copies terms from the heap to Rust, keeping what they share.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Atom, AtomTable, Cell, Compound, Heap, Term, View};

/// What a copy has left to do.
pub(crate) enum Step<T, C> {
    Visit(T),
    /// Its arguments are the last of the results.
    Build(C),
}

/// Copies terms off the heap.
pub(crate) struct Exporter<'m> {
    heap: &'m Heap,
    atoms: &'m AtomTable,
    names: HashMap<Atom, Arc<str>>,
    /// By address. `None` marks a structure that is still being copied.
    structures: HashMap<usize, Option<Term>>,
    /// Numbers by address. Without it, a variable's number is its address.
    variables: Option<HashMap<usize, usize>>,
    /// Whether a cycle has been cut short with the atom `...`.
    pub met_cycle: bool,
}

impl<'m> Exporter<'m> {
    /// An exporter that numbers variables from 0, in the order that it meets them.
    pub fn new(heap: &'m Heap, atoms: &'m AtomTable) -> Self {
        Self {
            heap,
            atoms,
            names: HashMap::new(),
            structures: HashMap::new(),
            variables: Some(HashMap::new()),
            met_cycle: false,
        }
    }

    /// An exporter that gives each variable its address for a number.
    pub fn by_address(heap: &'m Heap, atoms: &'m AtomTable) -> Self {
        Self {
            variables: None,
            ..Self::new(heap, atoms)
        }
    }

    /// How many distinct structures have been copied.
    pub fn structure_count(&self) -> usize {
        self.structures.len()
    }

    pub fn export(&mut self, term: Cell) -> Term {
        let heap = self.heap;
        let mut steps = vec![Step::<_, Compound>::Visit(term)];
        let mut results = Vec::new();
        while let Some(step) = steps.pop() {
            let result = match step {
                Step::Visit(cell) => match heap.view(cell) {
                    View::Var(address) => Term::Var(self.variable(address)),
                    View::Int(n) => Term::Int(n),
                    View::Float(x) => Term::Float(x),
                    View::Atom(atom) => Term::Atom(self.name(atom)),
                    View::Compound(compound) => match self.structures.get(&compound.address) {
                        Some(Some(copy)) => copy.clone(),
                        Some(None) => {
                            self.met_cycle = true;
                            Term::atom("...")
                        }
                        None => {
                            self.structures.insert(compound.address, None);
                            steps.push(Step::Build(compound));
                            steps.extend(
                                heap.args(compound)
                                    .iter()
                                    .rev()
                                    .map(|&arg| Step::Visit(arg)),
                            );
                            continue;
                        }
                    },
                },
                Step::Build(Compound { functor, address }) => {
                    let args = results.drain(results.len() - functor.arity()..);
                    let copy = Term::compound(self.name(functor.name()), args);
                    self.structures.insert(address, Some(copy.clone()));
                    copy
                }
            };
            results.push(result);
        }
        results.swap_remove(0)
    }

    fn name(&mut self, atom: Atom) -> Arc<str> {
        self.names
            .entry(atom)
            .or_insert_with(|| self.atoms.name(atom).into())
            .clone()
    }

    fn variable(&mut self, address: usize) -> usize {
        self.variables.as_mut().map_or(address, |numbers| {
            let next = numbers.len();
            *numbers.entry(address).or_insert(next)
        })
    }
}
