//! Finds the subterm that keeps a term out of a state, for a report.

use std::rc::Rc;

use contracts_runtime::__private::mismatch;
use contracts_runtime::Mismatch;
use hashbrown::HashMap;

use super::violation::{indicator, show_value};
use super::walk::decide;
use crate::automaton::{Automaton, Probe, Rule, StateId};
use crate::machine::Machine;
use crate::term::{Cell, Compound, Functor, Term, View};

/// A structure on the way down to the bad subterm.
struct Frame {
    compound: Compound,
    state: StateId,
    /// The arguments still to be looked at, the next one last.
    pending: Vec<Probe>,
    /// The one being looked at.
    argument: usize,
}

/// `None` if the term is in the state after all, as it may be when a property is not pure.
pub(crate) fn explain(machine: &mut Machine, term: Cell, root: StateId) -> Option<Mismatch> {
    let automaton = Rc::clone(&machine.checks.automaton);
    let mut path: Vec<Frame> = Vec::new();
    // Whether the walk has left a node or is still inside it.
    let mut is_done = HashMap::new();
    let (mut term, mut state) = (machine.heap.deref(term), root);
    let found = loop {
        if let View::Compound(compound) = machine.heap.view(term)
            && let Some(pending) = sole_reading(machine, &automaton, compound, state)
        {
            let Machine { heap, checks, .. } = &*machine;
            match is_done.get(&(compound.address, state)) {
                Some(false) => break "a cyclic term".to_owned(),
                Some(true) => {}
                None if checks.cache.is_marked(
                    heap,
                    compound.address,
                    automaton[state].probe.mark,
                ) => {}
                None => {
                    is_done.insert((compound.address, state), false);
                    path.push(Frame {
                        compound,
                        state,
                        pending,
                        argument: 0,
                    });
                }
            }
        } else if !decide(machine, term, state).ok()? {
            break match term.is_var() {
                true => "an unbound variable".to_owned(),
                false => show_value(machine, term),
            };
        }
        (term, state) = loop {
            let frame = path.last_mut()?;
            if let Some(probe) = frame.pending.pop() {
                frame.argument = probe.argument as usize;
                let heap = &machine.heap;
                break (
                    heap.deref(heap.arg(frame.compound, frame.argument)),
                    probe.state,
                );
            }
            is_done.insert((frame.compound.address, frame.state), true);
            path.pop();
        };
    };
    let (steps, expected) = (
        steps(machine, &path),
        expectation(machine, &automaton, state),
    );
    Some(mismatch(
        automaton[root].name.clone(),
        steps,
        expected,
        found,
    ))
}

/// What the arguments must be, last first, if only one rule comes into question.
fn sole_reading(
    machine: &mut Machine,
    automaton: &Automaton,
    compound: Compound,
    state: StateId,
) -> Option<Vec<Probe>> {
    let state = &automaton[state];
    let constructors = state
        .constructors
        .get(compound.functor)
        .map_or(&[][..], |all| all);
    let mut probes = match (constructors, &*state.others) {
        _ if !state.probe.descends() => return None,
        ([], [Rule::EachArgument(each)]) => (0..compound.functor.arity())
            .map(|index| automaton.probe(*each, index))
            .collect(),
        _ if state.has_other_structures => return None,
        ([only], _) => only.to_vec(),
        _ => {
            let mut plausible = constructors.iter().filter(|probes| {
                probes
                    .iter()
                    .filter(|probe| !probe.descends())
                    .all(|probe| {
                        let arg = machine
                            .heap
                            .deref(machine.heap.arg(compound, probe.argument as usize));
                        decide(machine, arg, probe.state).unwrap_or(false)
                    })
            });
            let first = plausible.next()?;
            plausible.next().is_none().then(|| first.to_vec())?
        }
    };
    probes.sort_by_key(|probe: &Probe| std::cmp::Reverse(probe.argument));
    Some(probes)
}

/// `tree.3` is the third argument of a `tree`, `[3]` the third element of a list, and `[3..]` the
/// tail where that element would begin.
fn steps(machine: &Machine, path: &[Frame]) -> Vec<String> {
    let mut steps = Vec::new();
    let mut skipped = 0;
    for frame in path {
        let functor = frame.compound.functor;
        if functor == Functor::LIST && frame.argument == 1 {
            skipped += 1;
            continue;
        }
        let skipped = std::mem::take(&mut skipped);
        if functor == Functor::LIST {
            steps.push(format!("[{}]", skipped + 1));
            continue;
        }
        steps.extend((skipped > 0).then(|| format!("[{}..]", skipped + 1)));
        let name = Term::atom(machine.atoms.name(functor.name()));
        steps.push(format!("{name}.{}", frame.argument + 1));
    }
    steps.extend((skipped > 0).then(|| format!("[{}..]", skipped + 1)));
    steps
}

/// The state's name, and its constructors if they are few.
fn expectation(machine: &Machine, automaton: &Automaton, state: StateId) -> String {
    const MOST_SHOWN: usize = 6;
    let state = &automaton[state];
    let mut forms = Vec::new();
    for rule in &state.rules {
        let form = match rule {
            Rule::Constant(constant) => constant.to_string(),
            Rule::Compound(Functor::LIST, _) => "[_|_]".to_owned(),
            Rule::Compound(functor, _) => indicator(machine, *functor),
            Rule::Include(other) => automaton[*other].name.clone(),
            _ => return state.name.clone(),
        };
        if !forms.contains(&form) {
            forms.push(form);
        }
        if forms.len() > MOST_SHOWN {
            return state.name.clone();
        }
    }
    match forms.join(" or ") {
        forms if forms.is_empty() || forms == state.name => state.name.clone(),
        forms => format!("{} ({forms})", state.name),
    }
}
