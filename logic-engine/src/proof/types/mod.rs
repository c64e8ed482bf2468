//! What is known of a term, and stays true however its variables are bound.
//!
//! A type is a conjunction: of some of the automaton's cached states, and perhaps of a list of
//! forms. Each operation may forget, and none may add, so an answer of "within" can be trusted.

mod difference;
mod forms;
mod ranges;
mod states;

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;

pub(super) use forms::{Atoms, Forms, Structures};
pub(super) use ranges::Ranges;

use super::Program;
use crate::automaton::StateId;
use crate::stack::with_stack;
use crate::term::{Functor, View};

/// How many levels of a structure that fits no regtype are told to a callee, or to a caller.
const WIDENED_DEPTH: usize = 2;
/// Longer lists of atoms or alternatives are forgotten.
const MOST_FORMS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Type(u32);

impl Type {
    pub const ANY: Self = Self(0);
    /// The type of no term.
    pub const NONE: Self = Self(1);
    pub const GROUND: Self = Self(2);
    pub const NONVAR: Self = Self(3);
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Conjunction {
    /// Sorted.
    states: Vec<StateId>,
    forms: Option<Rc<Forms>>,
}

/// The types that have been made, and the answers about them.
pub(super) struct Table {
    types: Vec<Conjunction>,
    numbers: HashMap<Conjunction, Type>,
    expansions: HashMap<Type, Option<Rc<Forms>>>,
    inclusions: HashMap<(Type, StateId), bool>,
    accepted: HashMap<StateId, Rc<states::Accepted>>,
    candidates: states::Candidates,
    /// Steps left. With none, questions get the answer that claims least.
    pub fuel: usize,
}

impl Default for Table {
    fn default() -> Self {
        let known = [
            (Vec::new(), None),
            (Vec::new(), Some(Forms::default())),
            (vec![StateId::GROUND], None),
            (Vec::new(), Some(Forms::with_arguments(Type::ANY))),
        ];
        let types = Vec::from(known.map(|(states, forms)| Conjunction {
            states,
            forms: forms.map(Rc::new),
        }));
        Self {
            numbers: types.iter().cloned().zip((0..).map(Type)).collect(),
            types,
            expansions: HashMap::new(),
            inclusions: HashMap::new(),
            accepted: HashMap::new(),
            candidates: Default::default(),
            fuel: 0,
        }
    }
}

/// The table, with the automaton that its states belong to.
pub(super) struct Types<'a> {
    pub table: &'a mut Table,
    pub program: Program<'a>,
}

impl Types<'_> {
    /// Says whether there was fuel for so many steps.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.table.fuel = self.table.fuel.saturating_sub(steps);
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.table.fuel == 0
    }

    fn intern(&mut self, mut states: Vec<StateId>, forms: Option<Rc<Forms>>) -> Type {
        if forms.as_ref().is_some_and(|forms| forms.is_empty()) {
            return Type::NONE;
        }
        states.retain(|&state| state != StateId::ANY);
        states.sort_unstable();
        states.dedup();
        let Table { types, numbers, .. } = self.table;
        *numbers
            .entry(Conjunction { states, forms })
            .or_insert_with_key(|new| {
                types.push(new.clone());
                Type(types.len() as u32 - 1)
            })
    }

    fn states(&self, of: Type) -> &[StateId] {
        &self.table.types[of.0 as usize].states
    }

    /// What a check that has passed shows: nothing, unless its state is cached.
    pub fn of_state(&mut self, state: StateId) -> Type {
        self.of_states(vec![state])
    }

    fn of_states(&mut self, mut states: Vec<StateId>) -> Type {
        states.retain(|&state| self.program.automaton[state].is_cacheable);
        self.intern(states, None)
    }

    pub fn of_forms(&mut self, forms: Forms) -> Type {
        self.intern(Vec::new(), Some(Rc::new(forms)))
    }

    pub fn of_constant(&mut self, constant: View) -> Type {
        self.of_forms(match constant {
            View::Int(value) => Forms::numbers(Ranges::between(value, value), false),
            View::Float(_) => Forms::numbers(Ranges::default(), true),
            View::Atom(atom) => Forms::of_atoms(Atoms::of([atom])),
            View::Var(_) | View::Compound(_) => unreachable!("it is a constant"),
        })
    }

    pub fn of_structure(&mut self, functor: Functor, args: Vec<Type>) -> Type {
        self.of_forms(Forms::of_structures(Structures::Only(vec![(
            functor, args,
        )])))
    }

    /// All that its terms may start with, or `None` if one may be an unbound variable.
    pub fn forms(&mut self, of: Type) -> Option<Rc<Forms>> {
        let Conjunction { states, forms } = &self.table.types[of.0 as usize];
        if states.is_empty() {
            return forms.clone();
        }
        if let Some(known) = self.table.expansions.get(&of) {
            return known.clone();
        }
        let mut forms = forms.clone();
        for state in states.clone() {
            let more = self.forms_of_state(state).map(Rc::new);
            forms = self.both_forms(forms, more);
        }
        self.table.expansions.insert(of, forms.clone());
        forms
    }

    pub fn is_ground(&mut self, of: Type) -> bool {
        self.is_within(of, StateId::GROUND)
    }

    /// What has both types, or `NONE` if it shows at once that nothing has.
    pub fn meet(&mut self, left: Type, right: Type) -> Type {
        let both = self.both(left, right);
        match self.forms(both) {
            Some(forms) if forms.is_empty() => Type::NONE,
            _ => both,
        }
    }

    /// It does not look into states, so it ends on recursive ones.
    fn both(&mut self, left: Type, right: Type) -> Type {
        if left == Type::ANY || right == Type::NONE {
            return right;
        }
        if left == right || right == Type::ANY || left == Type::NONE || !self.spend(1) {
            return left;
        }
        let [left, right] = [left, right].map(|it| self.table.types[it.0 as usize].clone());
        let forms = with_stack(|| self.both_forms(left.forms, right.forms));
        self.intern([left.states, right.states].concat(), forms)
    }

    fn both_forms(
        &mut self,
        left: Option<Rc<Forms>>,
        right: Option<Rc<Forms>>,
    ) -> Option<Rc<Forms>> {
        let (Some(one), Some(other)) = (&left, &right) else {
            return left.or(right);
        };
        let structures = match (&one.structures, &other.structures) {
            (&Structures::All(left), &Structures::All(right)) => {
                Structures::All(self.both(left, right))
            }
            (Structures::Only(listed), others) | (others, Structures::Only(listed)) => {
                let mut common = Vec::new();
                for (functor, args) in listed {
                    for other in others.with_functor(*functor) {
                        let args = args.iter().zip(other);
                        let args: Vec<_> =
                            args.map(|(&left, right)| self.both(left, right)).collect();
                        common.extend((!args.contains(&Type::NONE)).then_some((*functor, args)));
                    }
                    if common.len() > listed.len().max(MOST_FORMS) {
                        common.clone_from(listed);
                        break;
                    }
                }
                common.sort_unstable();
                common.dedup();
                Structures::Only(common)
            }
        };
        Some(Rc::new(Forms {
            ints: one.ints.intersection(&other.ints),
            has_floats: one.has_floats && other.has_floats,
            atoms: one.atoms.intersection(&other.atoms),
            structures,
        }))
    }

    /// A type for what has either.
    pub fn join(&mut self, left: Type, right: Type) -> Type {
        if left == right || right == Type::NONE {
            return left;
        }
        if left == Type::NONE {
            return right;
        }
        let mut states = [self.states(left), self.states(right)].concat();
        states.retain(|&state| self.is_within(left, state) && self.is_within(right, state));
        let forms = self.forms(left).zip(self.forms(right));
        self.intern(
            states,
            forms.map(|(left, right)| Rc::new(left.union(&right))),
        )
    }

    /// The types of the arguments of its structures with a functor, among those whose arguments
    /// could have the types `known`. `None` if there are none.
    pub fn arguments(&mut self, of: Type, functor: Functor, known: &[Type]) -> Option<Vec<Type>> {
        let Some(forms) = self.forms(of) else {
            return Some(vec![Type::ANY; functor.arity()]);
        };
        let mut all = forms.structures.with_functor(functor);
        if all.len() > 1 {
            all.retain(|args| {
                (args.iter().zip(known)).all(|(&it, &known)| self.meet(it, known) != Type::NONE)
            });
        }
        all.into_iter().reduce(|left, right| {
            (left.into_iter().zip(right))
                .map(|(left, right)| self.join(left, right))
                .collect()
        })
    }

    /// The type of an argument whose position, counted from 1, is only known by its type.
    pub fn argument_at(&mut self, of: Type, position: Type) -> Type {
        let (Some(forms), Some(positions)) = (self.forms(of), self.forms(position)) else {
            return Type::ANY;
        };
        let alternatives = match &forms.structures {
            &Structures::All(each) => return each,
            Structures::Only(all) => all,
        };
        let args = alternatives.iter().flat_map(|(_, args)| (1..).zip(args));
        args.filter(|&(at, _)| Ranges::between(at, at).is_within(&positions.ints))
            .fold(Type::NONE, |found, (_, &arg)| self.join(found, arg))
    }

    /// One of finitely many types that has all the terms of this one. It keeps whichever of the
    /// states `wanted` hold, and those of the program's others that it can find.
    pub fn widen(&mut self, of: Type, wanted: &[StateId]) -> Type {
        self.widen_to(WIDENED_DEPTH, of, wanted)
    }

    fn widen_to(&mut self, depth: usize, of: Type, wanted: &[StateId]) -> Type {
        let Some(forms) = self.forms(of) else {
            return Type::ANY;
        };
        let mut states = self.candidates(&forms);
        states.extend(self.states(of).iter().chain(wanted));
        states.retain(|&state| self.is_within(of, state));
        let automaton = self.program.automaton;
        let is_regular =
            |&state: &StateId| state != StateId::GROUND && automaton[state].probe.descends();
        if forms.has_structures() && states.iter().any(is_regular) {
            let regular = self.intern(states.iter().copied().filter(is_regular).collect(), None);
            states.retain(|it| {
                is_regular(it) || wanted.contains(it) && !self.is_within(regular, *it)
            });
            return self.intern(states, None);
        }
        let structures = match &forms.structures {
            Structures::Only(all) if all.is_empty() || depth > 0 && all.len() <= MOST_FORMS => {
                let mut merged = BTreeMap::new();
                for &(functor, _) in all {
                    merged.entry(functor).or_insert_with(|| {
                        let args = self.arguments(of, functor, &[]).unwrap_or_default();
                        args.into_iter()
                            .map(|it| self.widen_to(depth - 1, it, &[]))
                            .collect()
                    });
                }
                Structures::Only(merged.into_iter().collect())
            }
            _ if self.is_ground(of) => Structures::All(Type::GROUND),
            _ => Structures::All(Type::ANY),
        };
        let widened = Forms {
            ints: forms.ints.widened(),
            has_floats: forms.has_floats,
            atoms: match &forms.atoms {
                Atoms::Only(atoms) if atoms.len() <= MOST_FORMS => forms.atoms.clone(),
                _ => Atoms::All,
            },
            structures,
        };
        // Without the states that the forms imply, equal knowledge is one type.
        let bare = self.of_forms(widened.clone());
        states.retain(|&state| !self.is_within(bare, state));
        self.intern(states, Some(Rc::new(widened)))
    }
}
