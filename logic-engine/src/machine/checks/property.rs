//! Runs a property that is no regular type.

use hashbrown::HashMap;

use crate::machine::{Machine, Outcome};
use crate::term::{Cell, Term, fold};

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
pub(crate) fn prove(machine: &mut Machine, goal: &Term, args: &[Cell]) -> Outcome {
    let was_in_property = machine.checks.set_in_property(true);
    let older_than = machine.heap.len();
    let outcome = machine.scoped(|machine| {
        let goal = build(machine, goal, args);
        machine.solve_pure(goal, older_than)
    });
    machine.checks.set_in_property(was_in_property);
    outcome
}

/// Whether `pattern`, with `args` for its first variables, unifies with a term. Binds nothing.
pub(crate) fn unifies(machine: &mut Machine, pattern: &Term, args: &[Cell], term: Cell) -> bool {
    let pattern = build(machine, pattern, args);
    machine.heap.unifiable(pattern, term)
}
