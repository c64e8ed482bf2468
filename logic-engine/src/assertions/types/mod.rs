//! Regtypes: from clauses and type expressions to states of the automaton.

mod builtin;
mod clauses;
mod expression;
mod instance;

use hashbrown::HashMap;

pub(super) use expression::{Scope, Type};

use crate::automaton::StateId;
use crate::syntax::Location;
use crate::term::{Functor, Term};

/// Where a parametric regtype has the term that it describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    /// `list(int, X)`, as Ciao has it today.
    Last,
    /// `list(X, int)`, as in the paper.
    First,
}

impl Subject {
    const BOTH: [Self; 2] = [Self::Last, Self::First];

    /// The subject and the parameters.
    fn split(self, args: &[Term]) -> Option<(&Term, &[Term])> {
        match self {
            Self::Last => args.split_last(),
            Self::First => args.split_first(),
        }
    }

    fn join(self, subject: Term, parameters: &[Term]) -> Vec<Term> {
        let mut args = parameters.to_vec();
        args.insert(if self == Self::First { 0 } else { args.len() }, subject);
        args
    }
}

/// A name and an arity, the subject included.
type Key = (String, usize);

/// A declared regtype.
struct Regtype {
    functor: Functor,
    location: Location,
    /// Of the clauses that came after the declaration, which are the last ones.
    clause_locations: Vec<Location>,
    /// The ways in which its clauses are regular, the preferred one first.
    readings: Vec<(Subject, Vec<clauses::Pattern>)>,
}

/// The declared properties, and the states made for them so far.
#[derive(Default)]
pub(super) struct Types {
    regtypes: Vec<Regtype>,
    by_name: HashMap<Key, usize>,
    props: HashMap<Key, Location>,
    /// Those whose definition has not been looked for yet.
    new_props: Vec<(Functor, Location)>,
    /// Defined in Rust.
    registered: HashMap<String, StateId>,
    instances: std::collections::BTreeMap<instance::Instance, StateId>,
}

impl Types {
    pub fn declare_regtype(&mut self, name: &str, functor: Functor, location: &Location) {
        self.by_name
            .entry((name.to_owned(), functor.arity()))
            .or_insert_with(|| {
                self.regtypes.push(Regtype {
                    functor,
                    location: location.clone(),
                    clause_locations: Vec::new(),
                    readings: Vec::new(),
                });
                self.regtypes.len() - 1
            });
    }

    pub fn declare_prop(&mut self, name: &str, functor: Functor, location: &Location) {
        self.props
            .insert((name.to_owned(), functor.arity()), location.clone());
        self.new_props.push((functor, location.clone()));
    }

    pub fn register(&mut self, name: &str, state: StateId) {
        self.registered.insert(name.to_owned(), state);
    }

    /// Says whether the clause is a regtype's.
    pub fn note_clause(&mut self, name: &str, arity: usize, location: &Location) -> bool {
        let index = (!self.regtypes.is_empty())
            .then(|| self.regtype(name, arity))
            .flatten();
        index
            .map(|index| self.regtypes[index].clause_locations.push(location.clone()))
            .is_some()
    }

    pub fn forget_file(&mut self, file: &str) {
        self.props.retain(|_, location| &*location.file != file);
        let names: HashMap<_, _> = self
            .by_name
            .drain()
            .map(|(key, index)| (index, key))
            .collect();
        for (index, mut regtype) in std::mem::take(&mut self.regtypes).into_iter().enumerate() {
            if &*regtype.location.file != file {
                regtype
                    .clause_locations
                    .retain(|location| &*location.file != file);
                self.by_name
                    .insert(names[&index].clone(), self.regtypes.len());
                self.regtypes.push(regtype);
            }
        }
    }

    pub fn take_new_props(&mut self) -> Vec<(Functor, Location)> {
        std::mem::take(&mut self.new_props)
    }

    fn regtype(&self, name: &str, arity: usize) -> Option<usize> {
        self.by_name.get(&(name.to_owned(), arity)).copied()
    }

    fn is_prop(&self, name: &str, arity: usize) -> bool {
        self.props.contains_key(&(name.to_owned(), arity))
    }
}
