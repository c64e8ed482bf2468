//! Type expressions, such as `list(rope(T))`, with their names looked up.

use super::builtin::{Builtin, CONTAINERS};
use super::{Subject, Types};
use crate::database::{Meaning, Module, Name};
use crate::machine::{Machine, Origin};
use crate::term::{Functor, Term, parts, variables};
use crate::wrapper::{Names, show};

/// How deep parameters may nest. A regtype whose parameters grow for ever stops here too.
pub(super) const MAX_NESTING: usize = 64;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::assertions) enum Kind {
    /// By its place in `Types::regtypes`. Without a subject, its preferred reading.
    Regtype(usize, Option<Subject>),
    Builtin(String),
    Registered(String),
    /// A built-in type with one parameter, by its name.
    Container(String),
    /// `member(X, [on, off])`.
    OneOf(Vec<Term>),
    /// A property that is run as a goal, in which variable 0 is the subject.
    Goal(Term),
    /// A property that is defined nowhere, as `name/arity`.
    Unknown(String),
    /// Of the regtype whose clause this is.
    Parameter(usize),
}

#[derive(Clone)]
pub(in crate::assertions) struct Type {
    pub(super) kind: Kind,
    pub(super) parameters: Vec<Type>,
}

/// What names and variables mean in one clause or assertion.
pub(in crate::assertions) struct Scope<'a> {
    pub machine: &'a mut Machine,
    pub types: &'a Types,
    pub module: Module,
    pub names: &'a Names,
    /// In a regtype's clause, the variables that are its parameters. An assertion has `None`, and
    /// may use properties that are not regular.
    pub parameters: Option<&'a [usize]>,
}

impl Scope<'_> {
    /// Reads `goal` as a type said of a variable that `is_subject` admits. `None` if it is not
    /// of that form.
    pub fn membership(
        &mut self,
        goal: &Term,
        is_subject: impl Fn(usize) -> bool,
    ) -> Result<Option<(usize, Type)>, String> {
        let (name, args) = parts(goal);
        if let ("call", [property, Term::Var(subject)]) = (name, args)
            && is_subject(*subject)
            && self.is_closed(property)
        {
            return Ok(Some((*subject, self.expression(property, 0)?)));
        }
        for place in self.subjects(name, args.len()) {
            if let Some((&Term::Var(subject), parameters)) = place.split(args)
                && is_subject(subject)
                && parameters.iter().all(|parameter| self.is_closed(parameter))
                && let Some(found) = self.named(name, parameters, Some(place), 0)?
            {
                return Ok(Some((subject, found)));
            }
        }
        Ok(None)
    }

    /// The goal that says `property` of `subject`: `list(int)` and `X` give `list(int, X)`.
    pub fn apply(&self, property: &Term, subject: Term) -> Term {
        let (name, parameters) = parts(property);
        let places = self.subjects(name, parameters.len() + 1);
        let place = places.first().copied().unwrap_or(Subject::Last);
        Term::compound(name, place.join(subject, parameters))
    }

    /// Fails unless `goal` may be run as a property.
    pub fn expect_property(&mut self, goal: &Term) -> Result<(), String> {
        let (name, args) = parts(goal);
        if self.is_prop(name, args.len()) || self.regtype(name, args.len()).is_some() {
            return Ok(());
        }
        let shown = format!("{}/{}", Term::atom(name), args.len());
        if args.len() > Functor::MAX_ARITY {
            return Err(format!("unknown property `{shown}`"));
        }
        let functor = self.machine.functor(name, args.len());
        let database = &self.machine.database;
        let meant = match database.resolve(Name::new(self.module, functor)) {
            Meaning::Several(found) => {
                let module = |&id| {
                    self.machine
                        .atoms
                        .name(database.module_name(database.name(id).module))
                };
                let modules: Vec<_> = found.iter().map(module).collect();
                return Err(format!(
                    "`{shown}` is defined in each of the modules {}: import one",
                    modules.join(", ")
                ));
            }
            meaning => meaning.one(),
        };
        match meant.map(|id| database.origin(id)) {
            Some(Origin::User) if shown != "member/2" => Err(format!(
                "`{shown}` is not a property: declare it with `:- prop {shown}.` or \
                 `:- regtype {shown}.`"
            )),
            Some(_) => Ok(()),
            None => Err(format!("unknown property `{shown}`")),
        }
    }

    /// `name/arity`, if nothing defines it and that is allowed.
    pub fn unknown(&mut self, name: &str, arity: usize) -> Option<String> {
        if !self.types.allows_unknown || arity > Functor::MAX_ARITY || self.is_declared(name, arity)
        {
            return None;
        }
        let meant = Name::new(self.module, self.machine.functor(name, arity));
        matches!(self.machine.database.resolve(meant), Meaning::Unknown)
            .then(|| format!("{}/{arity}", Term::atom(name)))
    }

    fn declaration(&self, name: &str, arity: usize) -> Option<Name> {
        let atom = self
            .machine
            .atoms
            .find(name)
            .filter(|_| arity <= Functor::MAX_ARITY)?;
        let name = Name::new(self.module, Functor::new(atom, arity));
        self.types.declaration(&self.machine.database, name)
    }

    fn regtype(&self, name: &str, arity: usize) -> Option<usize> {
        self.types
            .by_name
            .get(&self.declaration(name, arity)?)
            .copied()
    }

    fn is_prop(&self, name: &str, arity: usize) -> bool {
        (self.declaration(name, arity)).is_some_and(|name| self.types.props.contains_key(&name))
    }

    /// Whether the program gives this name a meaning as a property.
    pub fn is_declared(&self, name: &str, arity: usize) -> bool {
        self.declaration(name, arity).is_some()
    }

    /// Where `name/arity` may have its subject, the likelier place first.
    fn subjects(&self, name: &str, arity: usize) -> Vec<Subject> {
        match self.regtype(name, arity) {
            Some(index) => self.types.regtypes[index]
                .readings
                .iter()
                .map(|r| r.0)
                .collect(),
            None if self.is_prop(name, arity) => vec![Subject::Last],
            None if (name, arity) == ("member", 2) => vec![Subject::First],
            None => Subject::BOTH.to_vec(),
        }
    }

    /// Whether a term has no variables but parameters.
    fn is_closed(&self, term: &Term) -> bool {
        let parameters = self.parameters.unwrap_or_default();
        variables(term)
            .iter()
            .all(|variable| parameters.contains(variable))
    }

    /// Reads a parameter.
    fn expression(&mut self, term: &Term, depth: usize) -> Result<Type, String> {
        let simple = |kind| Type {
            kind,
            parameters: Vec::new(),
        };
        if let Term::Var(variable) = term
            && let Some(index) = self
                .parameters
                .and_then(|all| all.iter().position(|p| p == variable))
        {
            return Ok(simple(Kind::Parameter(index)));
        }
        let Some(name) = term.name() else {
            return Err(format!("`{}` is not a type", show(term, self.names)));
        };
        if depth > MAX_NESTING {
            return Err(format!("a type is nested more than {MAX_NESTING} deep"));
        }
        if let Some(found) = self.named(name, term.args(), None, depth)? {
            return Ok(found);
        }
        if self.parameters.is_some() {
            return Err(format!("`{}` is not a regtype", show(term, self.names)));
        }
        let goal = self.apply(term, Term::Var(0));
        self.expect_property(&goal)?;
        Ok(simple(Kind::Goal(
            self.machine.in_module(self.module, goal),
        )))
    }

    /// The type `name` with these parameters. A program's own declarations come first.
    fn named(
        &mut self,
        name: &str,
        parameters: &[Term],
        place: Option<Subject>,
        depth: usize,
    ) -> Result<Option<Type>, String> {
        let arity = parameters.len() + 1;
        let kind = match (self.regtype(name, arity), name, parameters) {
            (Some(index), ..) => Kind::Regtype(index, place),
            _ if self.is_prop(name, arity) => return Ok(None),
            (_, _, []) if self.types.registered.contains_key(name) => Kind::Registered(name.into()),
            (_, "var", []) if self.parameters.is_some() => return Ok(None),
            (_, _, []) if Builtin::named(name).is_some() => Kind::Builtin(name.into()),
            (_, _, [_]) if CONTAINERS.contains(&name) => Kind::Container(name.into()),
            (_, "member", [list]) => {
                let is_constant =
                    |item: &&Term| item.args().is_empty() && !matches!(item, Term::Var(_));
                let items = list.as_list().filter(|items| items.iter().all(is_constant));
                return Ok(items.map(|items| Type {
                    kind: Kind::OneOf(items.into_iter().cloned().collect()),
                    parameters: Vec::new(),
                }));
            }
            _ => {
                return Ok(self.unknown(name, arity).map(|name| Type {
                    kind: Kind::Unknown(name),
                    parameters: Vec::new(),
                }));
            }
        };
        let parameters = parameters
            .iter()
            .map(|parameter| self.expression(parameter, depth + 1));
        Ok(Some(Type {
            kind,
            parameters: parameters.collect::<Result<_, _>>()?,
        }))
    }
}
