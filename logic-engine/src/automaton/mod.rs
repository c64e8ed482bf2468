//! The tree automaton that all of an engine's regtypes are states of.
//!
//! A state is reserved, defined by [`Rule`]s that may name states not yet defined, and then
//! sealed into tables. A sealed state never changes, so what is cached about it stays true.

mod loose;
mod marks;
mod probe;
mod seal;
mod table;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

pub(crate) use marks::{Mark, MarkSets};
pub(crate) use probe::{Kinds, Probe};
use table::Table;

use crate::term::{Cell, Exporter, Functor, Heap, Tag, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(u32);

impl StateId {
    /// Accepts anything, without looking.
    pub const ANY: Self = Self(0);
    pub(crate) const GROUND: Self = Self(1);
    /// The one built-in property that a binding can make false.
    pub(crate) const VAR: Self = Self(2);
}

/// A test written in Rust, which copies the term into at most so many bytes. It must
/// give the same answer for equal terms.
pub(crate) type RustTest = Rc<dyn Fn(Exporter, Cell, usize) -> bool>;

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

/// The probes of one constructor's arguments: none for `term`, and the cheap ones first.
pub(crate) type Constructor = Box<[Probe]>;

/// A constructor as a glance sees it. Only cached states with a few constructors have them.
#[derive(Clone)]
pub(crate) struct Shortcut {
    pub functor: Functor,
    pub probes: Constructor,
    /// The state's mark, and where the header has room, those of others with this constructor.
    pub marks: u16,
    /// The state's next one.
    pub next: u32,
}

impl Shortcut {
    const NONE: u32 = u32::MAX;
    const MOST_PER_STATE: usize = 16;
}

#[derive(Clone)]
pub(crate) struct State {
    pub(crate) name: String,
    pub(crate) probe: Probe,
    pub(crate) constants: Table<Cell, ()>,
    /// More than one constructor for a functor makes the state nondeterministic.
    pub(crate) constructors: Table<Functor, Box<[Constructor]>>,
    /// The rules that fit in neither table.
    pub(crate) others: Vec<Rule>,
    /// Whether one of `others` may accept a structure.
    pub(crate) has_other_structures: bool,

    /// Whether a verdict depends on the term alone, and no binding can take it back.
    pub(crate) is_cacheable: bool,
    /// As defined.
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone)]
pub(crate) struct Automaton {
    states: Vec<State>,
    pub(crate) shortcuts: Vec<Shortcut>,
    sealed: usize,
    marks_given: usize,
    /// The states that [`Self::loosened`] has made, by the one that each was made from.
    loose: HashMap<StateId, StateId>,
}

impl Default for Automaton {
    fn default() -> Self {
        let mut automaton = Self {
            states: Vec::new(),
            shortcuts: Vec::new(),
            sealed: 0,
            marks_given: 0,
            loose: HashMap::new(),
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
    pub(crate) fn set_cacheable(&mut self, state: StateId, is_cacheable: bool) {
        self.states[state.0 as usize].is_cacheable = is_cacheable;
    }

    /// Whether a dereferenced term is a structure that no rule of the state could accept.
    #[inline]
    pub(crate) fn lacks_functor(&self, state: StateId, heap: &Heap, term: Cell) -> bool {
        let state = &self[state];
        term.is(Tag::Struct)
            && !state.has_other_structures
            && state.constructors.get(heap.functor_of(term)).is_none()
    }

    pub(crate) fn sealed_states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.sealed as u32).map(StateId)
    }

    pub(crate) fn is_sealed(&self) -> bool {
        self.sealed == self.states.len()
    }

    /// Whether a check of `state` could come back to it, through an intersection, without
    /// having moved on to a subterm.
    pub(crate) fn intersects_itself(&self, state: StateId) -> bool {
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

    pub(crate) fn probe(&self, state: StateId, argument: usize) -> Probe {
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
