//! Turns the rules of new states into the tables that checks read.

use hashbrown::{HashMap, HashSet};

use super::{Automaton, Constructor, Kinds, Mark, Probe, Rule, Shortcut, StateId, Table};
use crate::term::{AtomTable, Cell, Functor, Term};

/// A functor, and the states of its arguments.
type Compound = (Functor, Vec<StateId>);

impl Automaton {
    /// Builds the tables of the states added since the last time.
    pub(crate) fn seal(&mut self, atoms: &mut AtomTable) {
        let new = self.sealed..self.states.len();
        self.sealed = new.end;
        let compounds: Vec<_> = new
            .clone()
            .map(|index| self.sort_rules(index, atoms))
            .collect();
        // What one state accepts by a constructor, so do the others that have it.
        let mut flags: HashMap<&Compound, u16> = HashMap::new();
        for (state, compounds) in self.states[new.clone()].iter().zip(&compounds) {
            for compound in compounds.iter().filter(|_| state.probe.mark.is_flag()) {
                *flags.entry(compound).or_default() |= state.probe.mark.bits();
            }
        }
        // Probes are copied into constructors, so they are all completed first.
        let mut first = self.shortcuts.len();
        for (state, compounds) in self.states[new.clone()].iter_mut().zip(&compounds) {
            let count = compounds.len();
            if state.probe.mark != Mark::NEVER && (1..=Shortcut::MOST_PER_STATE).contains(&count) {
                state.probe.first_shortcut = first as u32;
                first += count;
            }
        }
        for (index, compounds) in new.zip(&compounds) {
            self.add_shortcuts(self.states[index].probe, compounds, &flags);
            self.states[index].constructors = self.constructors(compounds);
        }
    }

    fn add_shortcuts(
        &mut self,
        of: Probe,
        compounds: &[Compound],
        flags: &HashMap<&Compound, u16>,
    ) {
        if of.first_shortcut == Shortcut::NONE {
            return;
        }
        for (position, compound @ (functor, args)) in compounds.iter().enumerate() {
            let is_last = position + 1 == compounds.len();
            self.shortcuts.push(Shortcut {
                functor: *functor,
                probes: self.probes(args),
                marks: if of.mark.is_flag() {
                    flags[compound]
                } else {
                    of.mark.bits()
                },
                next: if is_last {
                    Shortcut::NONE
                } else {
                    self.shortcuts.len() as u32 + 1
                },
            });
        }
    }

    fn constructors(&self, compounds: &[Compound]) -> Table<Functor, Box<[Constructor]>> {
        let mut positions = HashMap::new();
        let mut groups: Vec<(Functor, Vec<Constructor>)> = Vec::new();
        for (functor, args) in compounds {
            let position = *positions.entry(functor).or_insert_with(|| {
                groups.push((*functor, Vec::new()));
                groups.len() - 1
            });
            groups[position].1.push(self.probes(args));
        }
        let groups = groups
            .into_iter()
            .map(|(functor, group)| (functor, group.into()));
        Table::from(groups.collect::<Vec<_>>())
    }

    /// Fills in all of a state but its constructors, which need the other states' probes.
    fn sort_rules(&mut self, index: usize, atoms: &mut AtomTable) -> Vec<Compound> {
        let rules = self.reachable_rules(StateId(index as u32));
        let state = &mut self.states[index];
        let (mut constants, mut compounds) = (Vec::new(), Vec::new());
        let (mut accepted, mut any_possible) = (Kinds::default(), Kinds::default());
        for rule in rules {
            let possible = match &rule {
                Rule::Kinds(kinds) => *kinds,
                Rule::UpTo(_) | Rule::Constant(Term::Int(_)) => Kinds::INT,
                Rule::Constant(Term::Float(_)) => Kinds::FLOAT,
                Rule::Constant(_) => Kinds::ATOM,
                Rule::Compound(..) | Rule::EachArgument(_) => Kinds::STRUCT,
                Rule::Test(_) => Kinds::NONVAR,
                Rule::Include(_) | Rule::All(_) | Rule::Goal(_) => Kinds::ALL,
            };
            any_possible = any_possible.or(possible);
            match rule {
                Rule::Kinds(kinds) => accepted = accepted.or(kinds),
                Rule::Compound(functor, args) => compounds.push((functor, args)),
                Rule::Constant(Term::Atom(name)) => constants.push(atoms.intern(&name).into()),
                Rule::Constant(Term::Int(value)) if Cell::small(value).is_some() => {
                    constants.extend(Cell::small(value));
                }
                other => {
                    if matches!(other, Rule::UpTo(i64::MAX)) {
                        accepted = accepted.or(Kinds::SMALL_NATURAL);
                    }
                    state.has_other_structures |= possible.includes(Kinds::STRUCT);
                    state.others.push(other);
                }
            }
        }
        state.probe = Probe::new(state.probe.state, accepted, any_possible, &constants);
        state.constants = Table::from(constants.into_iter().map(|c| (c, ())).collect::<Vec<_>>());
        if state.is_cacheable && state.probe.descends() {
            state.probe.mark = Mark::nth(self.marks_given);
            self.marks_given += 1;
        }

        compounds
    }

    /// The rules of a state and of all that it includes.
    pub(crate) fn reachable_rules(&self, state: StateId) -> Vec<Rule> {
        let (mut found, mut seen) = (Vec::new(), HashSet::<_>::from_iter([state]));
        let mut pending: Vec<&Rule> = self[state].rules.iter().rev().collect();
        while let Some(rule) = pending.pop() {
            match rule {
                Rule::Include(other) if seen.insert(*other) => {
                    pending.extend(self[*other].rules.iter().rev());
                }
                Rule::Include(_) => {}
                _ => found.push(rule.clone()),
            }
        }
        found
    }

    fn probes(&self, args: &[StateId]) -> Box<[Probe]> {
        let mut probes: Vec<_> = (args.iter().enumerate())
            .map(|(argument, &state)| self.probe(state, argument))
            .filter(|probe| probe.accepted != Kinds::ALL)
            .collect();
        probes.sort_by_key(Probe::descends);
        probes.into()
    }
}
