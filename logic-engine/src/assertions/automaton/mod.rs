//! The tree automaton that all of an engine's regtypes are states of.
//!
//! A state is reserved, defined by [`Rule`]s that may name states not yet defined, and then
//! sealed into tables. A sealed state never changes, so what is cached about it stays true.

mod probe;
mod table;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

pub(crate) use probe::Kinds;
pub(super) use probe::Probe;
use table::Table;

use super::check::Mark;
use crate::Term;
use crate::machine::Machine;
use crate::term::{AtomTable, Cell, Functor};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(u32);

impl StateId {
    /// Accepts anything, without looking.
    pub const ANY: Self = Self(0);
    pub(super) const GROUND: Self = Self(1);
    /// The one built-in property that a binding can make false.
    pub(super) const VAR: Self = Self(2);
}

/// A test written in Rust. It must give the same answer for equal terms.
pub(crate) type RustTest = Rc<dyn Fn(&mut Machine, Cell) -> bool>;

/// One way for a term to be in a state.
#[derive(Clone)]
pub(crate) enum Rule {
    Kinds(Kinds),
    /// An integer from 0 to this.
    UpTo(i64),
    /// This atom or number.
    Constant(Term),
    Compound(Functor, Vec<StateId>),
    /// Any structure whose arguments are all in this state.
    EachArgument(StateId),
    /// Whatever that state accepts.
    Include(StateId),
    /// What all of those states accept.
    All(Vec<StateId>),
    /// A ground term that passes the test.
    Test(RustTest),
    /// A term that makes this goal hold in place of variable 0. Only for an uncached state.
    Goal(Term),
}

/// One way to accept the structures that have some functor.
#[derive(Clone)]
pub(super) struct Constructor {
    /// None for an argument that may be anything, and the cheap ones first.
    pub probes: Box<[Probe]>,
    /// The state's mark, and where the header has room, those of others with this constructor.
    pub marks: u16,
}

#[derive(Clone)]
pub(crate) struct State {
    pub(super) name: String,
    pub(super) probe: Probe,
    pub(super) constants: Table<Cell, ()>,
    /// More than one constructor for a functor makes the state nondeterministic.
    pub(super) constructors: Table<Functor, Box<[Constructor]>>,
    /// The rules that fit in neither table.
    pub(super) others: Vec<Rule>,
    /// Whether one of `others` may accept a structure.
    pub(super) has_other_structures: bool,
    /// Whether it has a mark, and accepts structures by its constructors alone.
    pub(super) is_plain: bool,
    /// Whether a verdict depends on the term alone, and no binding can take it back.
    pub(super) is_cacheable: bool,
    /// As defined.
    pub(super) rules: Vec<Rule>,
}

#[derive(Clone)]
pub(crate) struct Automaton {
    states: Vec<State>,
    sealed: usize,
    marks_given: usize,
}

impl Default for Automaton {
    fn default() -> Self {
        let mut automaton = Self {
            states: Vec::new(),
            sealed: 0,
            marks_given: 0,
        };
        automaton.add("term", vec![Rule::Kinds(Kinds::ALL)]);
        let ground = vec![
            Rule::Kinds(Kinds::ATOMIC),
            Rule::EachArgument(StateId::GROUND),
        ];
        automaton.add("ground", ground);
        automaton.add("var", vec![Rule::Kinds(Kinds::VAR)]);
        automaton.set_cacheable(StateId::VAR, false);
        automaton
    }
}

impl Automaton {
    /// A new state that accepts nothing yet. Reports call it `name`.
    pub fn reserve(&mut self, name: impl Into<String>) -> StateId {
        let state = StateId(self.states.len() as u32);
        self.states.push(State {
            name: name.into(),
            probe: Probe::new(state, Kinds::default(), Kinds::default(), &[]),
            constants: Table::from(Vec::new()),
            constructors: Table::from(Vec::new()),
            others: Vec::new(),
            has_other_structures: false,
            is_plain: false,
            is_cacheable: true,
            rules: Vec::new(),
        });
        state
    }

    pub fn define(&mut self, state: StateId, rules: Vec<Rule>) {
        debug_assert!(
            state.0 as usize >= self.sealed,
            "a sealed state cannot change"
        );
        self.states[state.0 as usize].rules = rules;
    }

    pub fn add(&mut self, name: impl Into<String>, rules: Vec<Rule>) -> StateId {
        let state = self.reserve(name);
        self.define(state, rules);
        state
    }

    pub fn list_of(&mut self, element: StateId) -> StateId {
        let list = self.reserve(match element {
            StateId::ANY => "list".into(),
            _ => format!("list({})", self[element].name),
        });
        let pair = Rule::Compound(Functor::LIST, vec![element, list]);
        self.define(list, vec![Rule::Constant(Term::list([])), pair]);
        self.set_cacheable(list, self[element].is_cacheable);
        list
    }

    /// A state is cacheable only if all those that it leads to are.
    pub(super) fn set_cacheable(&mut self, state: StateId, is_cacheable: bool) {
        self.states[state.0 as usize].is_cacheable = is_cacheable;
    }

    pub(super) fn is_sealed(&self) -> bool {
        self.sealed == self.states.len()
    }

    /// Builds the tables of the states added since the last time.
    pub(super) fn seal(&mut self, atoms: &mut AtomTable) {
        let new = self.sealed..self.states.len();
        self.sealed = new.end;
        let compounds: Vec<_> = new
            .clone()
            .map(|index| self.sort_rules(index, atoms))
            .collect();
        // What one state accepts by a constructor, so do the others that have it.
        let mut flags: HashMap<&(Functor, Vec<StateId>), u16> = HashMap::new();
        for (state, compounds) in self.states[new.clone()].iter().zip(&compounds) {
            for compound in compounds.iter().filter(|_| state.probe.mark.is_flag()) {
                *flags.entry(compound).or_default() |= state.probe.mark.bits();
            }
        }
        for (index, compounds) in new.zip(&compounds) {
            let mark = self.states[index].probe.mark;
            let mut positions = HashMap::new();
            let mut groups: Vec<(Functor, Vec<Constructor>)> = Vec::new();
            for compound @ (functor, args) in compounds {
                let position = *positions.entry(functor).or_insert_with(|| {
                    groups.push((*functor, Vec::new()));
                    groups.len() - 1
                });
                let marks = if mark.is_flag() {
                    flags[compound]
                } else {
                    mark.bits()
                };
                groups[position].1.push(Constructor {
                    probes: self.probes(args),
                    marks,
                });
            }
            let groups = groups
                .into_iter()
                .map(|(functor, group)| (functor, group.into()));
            self.states[index].constructors = Table::from(groups.collect::<Vec<_>>());
        }
    }

    /// Fills in all of a state but its constructors, which need the other states' probes.
    fn sort_rules(&mut self, index: usize, atoms: &mut AtomTable) -> Vec<(Functor, Vec<StateId>)> {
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
        state.is_plain = state.probe.mark != Mark::NEVER && !state.has_other_structures;
        compounds
    }

    /// The rules of a state and of all that it includes.
    fn reachable_rules(&self, state: StateId) -> Vec<Rule> {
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

    /// Whether a check of `state` could come back to it, through an intersection, without
    /// having moved on to a subterm.
    pub(super) fn intersects_itself(&self, state: StateId) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![(state, false)];
        while let Some((from, intersected)) = pending.pop() {
            for rule in &self[from].rules {
                let (next, intersected) = match rule {
                    Rule::Include(other) => (std::slice::from_ref(other), intersected),
                    Rule::All(others) => (others.as_slice(), true),
                    _ => continue,
                };
                let next = next.iter().map(|&other| (other, intersected));
                pending.extend(next.filter(|&step| seen.insert(step)));
            }
        }
        seen.contains(&(state, true))
    }

    fn probes(&self, args: &[StateId]) -> Box<[Probe]> {
        let mut probes: Vec<_> = (args.iter().enumerate())
            .map(|(argument, &state)| self.probe(state, argument))
            .filter(|probe| probe.accepted != Kinds::ALL)
            .collect();
        probes.sort_by_key(Probe::descends);
        probes.into()
    }

    pub(super) fn probe(&self, state: StateId, argument: usize) -> Probe {
        let mut probe = self[state].probe;
        probe.argument = argument as u32;
        probe
    }
}

impl std::ops::Index<StateId> for Automaton {
    type Output = State;

    #[inline(always)]
    fn index(&self, state: StateId) -> &State {
        &self.states[state.0 as usize]
    }
}
