//! Regtypes: from clauses and type expressions to states of the automaton.

mod builtin;
mod clauses;
mod expression;
mod instance;

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

pub(super) use expression::{Scope, Type};

use self::expression::Kind;
use crate::automaton::StateId;
use crate::database::{Database, Module, Name};
use crate::syntax::Location;
use crate::term::Term;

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

/// A declared regtype.
struct Regtype {
    name: Name,
    location: Location,
    /// Of the clauses that came after the declaration, which are the last ones.
    clause_locations: Vec<Location>,
    /// The ways in which its clauses are regular, the preferred one first.
    readings: Vec<(Subject, Vec<clauses::Pattern>)>,
}

impl Regtype {
    /// The types in the bodies of its clauses.
    fn body_types(&self) -> impl Iterator<Item = &Type> {
        let parts = self.readings.iter().flat_map(|it| &it.1).flatten();
        parts.flat_map(|part| match part {
            clauses::Part::Hole(types) => &types[..],
            _ => &[],
        })
    }
}

/// The declared properties, and the states made for them so far.
#[derive(Default)]
pub(super) struct Types {
    /// Whether a property that is defined nowhere is taken to hold of any term.
    pub allows_unknown: bool,
    /// Where those have been met since the regtypes were last read.
    pub unknown: Vec<(String, Location)>,
    regtypes: Vec<Regtype>,
    by_name: HashMap<Name, usize>,
    props: HashMap<Name, Location>,
    /// Those whose definition has not been looked for yet.
    new_props: Vec<(Name, Location)>,
    /// Defined in Rust.
    registered: HashMap<String, StateId>,
    instances: std::collections::BTreeMap<instance::Instance, StateId>,
}

impl Types {
    pub fn declare_regtype(&mut self, name: Name, location: &Location) {
        self.by_name.entry(name).or_insert_with(|| {
            self.regtypes.push(Regtype {
                name,
                location: location.clone(),
                clause_locations: Vec::new(),
                readings: Vec::new(),
            });
            self.regtypes.len() - 1
        });
    }

    pub fn declare_prop(&mut self, name: Name, location: &Location) {
        self.props.insert(name, location.clone());
        self.new_props.push((name, location.clone()));
    }

    pub fn register(&mut self, name: &str, state: StateId) {
        self.registered.insert(name.to_owned(), state);
    }

    /// Says whether the clause is a regtype's.
    pub fn note_clause(&mut self, name: Name, location: &Location) -> bool {
        let index = (!self.regtypes.is_empty())
            .then(|| self.by_name.get(&name).copied())
            .flatten();
        index
            .map(|index| self.regtypes[index].clause_locations.push(location.clone()))
            .is_some()
    }

    pub fn forget_file(&mut self, file: &str) {
        self.props.retain(|_, location| &*location.file != file);
        self.by_name.clear();
        for mut regtype in std::mem::take(&mut self.regtypes) {
            if &*regtype.location.file != file {
                regtype
                    .clause_locations
                    .retain(|location| &*location.file != file);
                self.by_name.insert(regtype.name, self.regtypes.len());
                self.regtypes.push(regtype);
            }
        }
    }

    pub fn take_new_props(&mut self) -> Vec<(Name, Location)> {
        std::mem::take(&mut self.new_props)
    }

    pub fn is_empty(&self) -> bool {
        self.regtypes.is_empty() && self.props.is_empty()
    }

    /// The unknown properties that a type names, or reaches through regtypes.
    pub fn unknown_in(&self, of: &Type) -> BTreeSet<String> {
        let (mut found, mut seen) = (BTreeSet::new(), HashSet::new());
        let mut pending = Vec::from_iter(self.allows_unknown.then_some(of));
        while let Some(Type { kind, parameters }) = pending.pop() {
            pending.extend(parameters);
            match kind {
                Kind::Unknown(name) => _ = found.insert(name.clone()),
                &Kind::Regtype(index, _) if seen.insert(index) => {
                    pending.extend(self.regtypes[index].body_types())
                }
                _ => {}
            }
        }
        found
    }

    /// The declaration that a name refers to: its module's own, or that of the predicate it means.
    fn declaration(&self, database: &Database, name: Name) -> Option<Name> {
        let is_declared =
            |name: &Name| self.by_name.contains_key(name) || self.props.contains_key(name);
        Some(name).filter(is_declared).or_else(|| {
            let meant = database.resolve(name).one()?;
            let users = Name::new(Module::USER, name.functor);
            let is_same = |name: &Name| database.resolve(*name).one() == Some(meant);
            [database.name(meant), users]
                .into_iter()
                .filter(is_declared)
                .find(is_same)
        })
    }
}
