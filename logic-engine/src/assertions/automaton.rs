//! The tree automaton that all of an engine's regtypes are states of.
//!
//! A state is reserved, defined by [`Rule`]s that may name states not yet defined, and then
//! sealed into tables. A sealed state never changes, so what is cached about it stays true.

use std::hash::Hash;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::check::Mark;
use crate::Term;
use crate::machine::Machine;
use crate::term::{AtomTable, Cell, Functor, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(u32);

impl StateId {
    /// Accepts anything, without looking.
    pub const ANY: Self = Self(0);
    pub(super) const GROUND: Self = Self(1);
    /// The one built-in property that a binding can make false.
    pub(super) const VAR: Self = Self(2);
}

/// A set of the kinds of cell that can be told apart by their tag and sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub const VAR: Self = Self::of(Tag::Ref);
    pub const INT: Self = Self::of(Tag::Int).or(Self::of(Tag::Wide));
    pub const FLOAT: Self = Self::of(Tag::Float);
    pub const ATOM: Self = Self::of(Tag::Atom);
    pub const STRUCT: Self = Self::of(Tag::Struct);
    pub const NUMBER: Self = Self::INT.or(Self::FLOAT);
    pub const ATOMIC: Self = Self::NUMBER.or(Self::ATOM);
    pub const NONVAR: Self = Self::ATOMIC.or(Self::STRUCT);
    pub const ALL: Self = Self::NONVAR.or(Self::VAR);
    const SMALL_NATURAL: Self = Self(1 << (2 * Tag::Int as u16));

    const fn of(tag: Tag) -> Self {
        Self(0b11 << (2 * tag as u16))
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub(super) fn has(self, cell: Cell) -> bool {
        u32::from(self.0) >> (cell.bits().rotate_left(1) & 15) & 1 != 0
    }

    pub(super) fn includes(self, other: Self) -> bool {
        self.or(other) == self
    }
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

/// What a check needs at hand to decide most terms without a look at the state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    /// Which argument it applies to, counted from 0.
    pub argument: u32,
    pub state: StateId,
    /// A constant that the state accepts, or else a cell that is not a term.
    pub constant: Cell,
    /// Every cell of these kinds is accepted.
    pub accepted: Kinds,
    /// No cell of another kind is.
    pub possible: Kinds,
    pub mark: Mark,
}

/// The probes of one constructor's arguments: none for `term`, and the cheap ones first.
pub(super) type Constructor = Box<[Probe]>;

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
    /// Whether a verdict depends on the term alone, and no binding can take it back.
    pub(super) is_cacheable: bool,
    /// As defined.
    pub(super) rules: Vec<Rule>,
}

#[derive(Clone)]
pub(crate) struct Automaton {
    states: Vec<State>,
    sealed: usize,
    last_mark: Mark,
}

impl Default for Automaton {
    fn default() -> Self {
        let mut automaton = Self {
            states: Vec::new(),
            sealed: 0,
            last_mark: Mark::EMPTY,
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
            probe: Probe {
                argument: 0,
                state,
                constant: Functor::LIST.header(),
                accepted: Kinds::default(),
                possible: Kinds::default(),
                mark: Mark::NEVER,
            },
            constants: Table::from(Vec::new()),
            constructors: Table::from(Vec::new()),
            others: Vec::new(),
            has_other_structures: false,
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
        for (index, compounds) in new.zip(compounds) {
            let mut positions = HashMap::new();
            let mut groups: Vec<(Functor, Vec<Constructor>)> = Vec::new();
            for (functor, args) in compounds {
                let position = *positions.entry(functor).or_insert_with(|| {
                    groups.push((functor, Vec::new()));
                    groups.len() - 1
                });
                groups[position].1.push(self.constructor(&args));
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
        let probe = &mut state.probe;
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
            probe.possible = probe.possible.or(possible);
            match rule {
                Rule::Kinds(kinds) => probe.accepted = probe.accepted.or(kinds),
                Rule::Compound(functor, args) => compounds.push((functor, args)),
                Rule::Constant(Term::Atom(name)) => constants.push(atoms.intern(&name).into()),
                Rule::Constant(Term::Int(value)) if Cell::small(value).is_some() => {
                    constants.extend(Cell::small(value));
                }
                other => {
                    if matches!(other, Rule::UpTo(i64::MAX)) {
                        probe.accepted = probe.accepted.or(Kinds::SMALL_NATURAL);
                    }
                    state.has_other_structures |= possible.includes(Kinds::STRUCT);
                    state.others.push(other);
                }
            }
        }
        probe.constant = constants.first().copied().unwrap_or(probe.constant);
        state.constants = Table::from(constants.into_iter().map(|c| (c, ())).collect::<Vec<_>>());
        if state.is_cacheable
            && probe.descends()
            && let Some(mark) = self.last_mark.next_for_state()
        {
            (probe.mark, self.last_mark) = (mark, mark);
        }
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

    fn constructor(&self, args: &[StateId]) -> Constructor {
        let mut probes: Vec<_> = (args.iter().enumerate())
            .map(|(argument, &state)| self.probe(state, argument))
            .filter(|probe| probe.accepted != Kinds::ALL)
            .collect();
        probes.sort_by_key(Probe::descends);
        probes.into()
    }

    pub(super) fn probe(&self, state: StateId, argument: usize) -> Probe {
        Probe {
            argument: argument as u32,
            ..self[state].probe
        }
    }
}

impl Probe {
    /// Whether deciding may take a look inside a structure.
    pub fn descends(&self) -> bool {
        self.possible.includes(Kinds::STRUCT) && !self.accepted.includes(Kinds::STRUCT)
    }
}

impl std::ops::Index<StateId> for Automaton {
    type Output = State;

    #[inline(always)]
    fn index(&self, state: StateId) -> &State {
        &self.states[state.0 as usize]
    }
}

/// A map that is an array while it is small, and hashed after that.
#[derive(Clone)]
pub(super) struct Table<K, V> {
    few: Box<[(K, V)]>,
    many: HashMap<K, V>,
}

impl<K: Eq + Hash, V> From<Vec<(K, V)>> for Table<K, V> {
    fn from(entries: Vec<(K, V)>) -> Self {
        const FEW: usize = 8;
        if entries.len() <= FEW {
            Self {
                few: entries.into(),
                many: HashMap::new(),
            }
        } else {
            Self {
                few: Box::default(),
                many: entries.into_iter().collect(),
            }
        }
    }
}

impl<K: Eq + Hash + Copy, V> Table<K, V> {
    #[inline(always)]
    pub fn get(&self, key: K) -> Option<&V> {
        match self.few.iter().find(|(other, _)| *other == key) {
            Some((_, value)) => Some(value),
            None if self.many.is_empty() => None,
            None => self.get_hashed(key),
        }
    }

    #[inline(never)]
    fn get_hashed(&self, key: K) -> Option<&V> {
        self.many.get(&key)
    }
}
