//! Copies terms between the heap and Rust, keeping what they share.

use std::sync::Arc;

use hashbrown::HashMap;

use super::Term;
use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Atom, Cell, Compound, Functor, View};

enum Step<T, C> {
    Visit(T),
    /// Its arguments are the last of the results.
    Build(C),
}

/// Copies terms off the heap.
pub(crate) struct Exporter<'m> {
    machine: &'m Machine,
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
    pub fn new(machine: &'m Machine) -> Self {
        Self {
            machine,
            names: HashMap::new(),
            structures: HashMap::new(),
            variables: Some(HashMap::new()),
            met_cycle: false,
        }
    }

    /// An exporter that gives each variable its address for a number.
    pub fn by_address(machine: &'m Machine) -> Self {
        Self {
            variables: None,
            ..Self::new(machine)
        }
    }

    /// How many distinct structures have been copied.
    pub fn structure_count(&self) -> usize {
        self.structures.len()
    }

    pub fn export(&mut self, term: Cell) -> Term {
        let heap = &self.machine.heap;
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
            .or_insert_with(|| self.machine.atoms.name(atom).into())
            .clone()
    }

    fn variable(&mut self, address: usize) -> usize {
        self.variables.as_mut().map_or(address, |numbers| {
            let next = numbers.len();
            *numbers.entry(address).or_insert(next)
        })
    }
}

impl Term {
    /// A copy whose variables are numbered by their addresses, and whose cycles are cut short.
    pub(crate) fn from_heap(machine: &Machine, term: Cell) -> Self {
        Exporter::by_address(machine).export(term)
    }

    /// A copy on the heap. Variables that are not in `variables` yet are made and added to it.
    pub(crate) fn to_heap(
        &self,
        machine: &mut Machine,
        variables: &mut HashMap<usize, Cell>,
    ) -> Outcome<Cell> {
        let mut shared = HashMap::new();
        let mut steps = vec![Step::Visit(self)];
        let mut results = Vec::new();
        while let Some(step) = steps.pop() {
            let result = match step {
                Step::Visit(Term::Var(number)) => *variables
                    .entry(*number)
                    .or_insert_with(|| machine.heap.var()),
                Step::Visit(Term::Int(n)) => machine.heap.int(*n),
                Step::Visit(Term::Float(x)) if x.is_finite() => machine.heap.float(*x),
                Step::Visit(Term::Float(_)) => return Err(Exception::evaluation("undefined")),
                Step::Visit(Term::Atom(name)) => machine.atom(name),
                Step::Visit(Term::Compound(compound)) => {
                    if let Some(&copy) = compound
                        .shared_address()
                        .and_then(|address| shared.get(&address))
                    {
                        copy
                    } else {
                        steps.push(Step::Build(compound));
                        steps.extend(compound.args().iter().rev().map(Step::Visit));
                        continue;
                    }
                }
                Step::Build(compound) if compound.args().len() > Functor::MAX_ARITY => {
                    return Err(Exception::representation("max_arity"));
                }
                Step::Build(compound) => {
                    let first = results.len() - compound.args().len();
                    let copy = machine.compound(compound.name(), &results[first..]);
                    results.truncate(first);
                    shared.extend(compound.shared_address().map(|address| (address, copy)));
                    copy
                }
            };
            results.push(result);
        }
        machine.reserve(0)?;
        Ok(results[0])
    }
}
