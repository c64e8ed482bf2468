//! Copies terms between the heap and Rust, keeping what they share.

use hashbrown::HashMap;

use super::{Exception, Machine, Outcome};
use crate::term::{Cell, Exporter, Functor, Step, Term};

impl Machine {
    /// A copy whose variables are numbered by their addresses, and whose cycles are cut short.
    pub(crate) fn export(&self, term: Cell) -> Term {
        Exporter::by_address(&self.heap, &self.atoms).export(term)
    }

    /// A copy on the heap. Variables that are not in `variables` yet are made and added to it.
    pub(crate) fn import(
        &mut self,
        term: &Term,
        variables: &mut HashMap<usize, Cell>,
    ) -> Outcome<Cell> {
        let mut shared = HashMap::new();
        let mut steps = vec![Step::Visit(term)];
        let mut results = Vec::new();
        while let Some(step) = steps.pop() {
            let result = match step {
                Step::Visit(Term::Var(number)) => {
                    *variables.entry(*number).or_insert_with(|| self.heap.var())
                }
                Step::Visit(Term::Int(n)) => self.heap.int(*n),
                Step::Visit(Term::Float(x)) if x.is_finite() => self.heap.float(*x),
                Step::Visit(Term::Float(_)) => return Err(Exception::evaluation("undefined")),
                Step::Visit(Term::Atom(name)) => self.atom(name),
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
                    let copy = self.compound(compound.name(), &results[first..]);
                    results.truncate(first);
                    shared.extend(compound.shared_address().map(|address| (address, copy)));
                    copy
                }
            };
            results.push(result);
        }
        self.reserve(0)?;
        Ok(results[0])
    }
}
