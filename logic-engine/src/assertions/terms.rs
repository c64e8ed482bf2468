//! Walks over the owned terms that assertions are made of. None uses the native stack.

use hashbrown::HashMap;

use crate::Term;
use crate::machine::{Machine, Outcome};
use crate::term::Cell;

/// Builds a value for each subterm from the values of its arguments, left to right.
fn fold<T>(term: &Term, mut build: impl FnMut(&Term, Vec<T>) -> T) -> T {
    let mut ancestors = Vec::new();
    let (mut term, mut built) = (term, Vec::new());
    loop {
        if let Some(arg) = term.args().get(built.len()) {
            ancestors.push((term, std::mem::take(&mut built)));
            term = arg;
            continue;
        }
        let value = build(term, built);
        let Some(parent) = ancestors.pop() else {
            return value;
        };
        (term, built) = parent;
        built.push(value);
    }
}

/// Every occurrence of a variable.
pub(super) fn variables(term: &Term) -> Vec<usize> {
    let mut found = Vec::new();
    fold(term, |term, _| {
        if let Term::Var(number) = term {
            found.push(*number);
        }
    });
    found
}

pub(super) fn substitute(term: &Term, mut value_of: impl FnMut(usize) -> Term) -> Term {
    fold(term, |term, args| match term {
        Term::Var(number) => value_of(*number),
        Term::Compound(compound) => Term::compound(compound.name(), args),
        atomic => atomic.clone(),
    })
}

/// Puts `term` on the heap with `args[n]` for variable `n`, and new variables for the rest.
fn build(machine: &mut Machine, term: &Term, args: &[Cell]) -> Cell {
    let mut locals = HashMap::new();
    fold(term, |term, parts: Vec<Cell>| match term {
        Term::Var(number) => match args.get(*number) {
            Some(&arg) => arg,
            None => *locals.entry(*number).or_insert_with(|| machine.heap.var()),
        },
        Term::Int(value) => machine.heap.int(*value),
        Term::Float(value) => machine.heap.float(*value),
        Term::Atom(name) => machine.atom(name),
        Term::Compound(compound) => machine.compound(compound.name(), &parts),
    })
}

/// Whether a property holds of `args` without binding anything. As in the paper, what it calls
/// runs without checks.
pub(super) fn prove(machine: &mut Machine, goal: &Term, args: &[Cell]) -> Outcome {
    let was_in_property = machine.checks.set_in_property(true);
    let older_than = machine.heap.len();
    let outcome = machine.scoped(|machine| {
        let goal = build(machine, goal, args);
        machine.solve_pure(goal, older_than)
    });
    machine.checks.set_in_property(was_in_property);
    outcome
}
