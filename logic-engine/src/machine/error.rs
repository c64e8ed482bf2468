//! Exceptions, the ISO error terms, and the argument checks that raise them.

use super::Machine;
use crate::term::{Atom, Cell, Functor, ListEnd, Stored, View};

/// Whether a goal succeeded, or another value, unless an exception was raised.
pub(crate) type Outcome<T = bool> = Result<T, Exception>;

/// Why a computation stopped short.
#[derive(Debug)]
pub(crate) enum Exception {
    /// An ISO error on its way out of a built-in. The machine adds the context and makes it a
    /// `Ball`, so running a query never returns this.
    Error(Box<Formal>),
    /// A thrown term.
    Ball(Box<Stored>),
    /// `halt/1`. Like the two below, `catch/3` does not stop it.
    Halt(i32),
    Interrupted,
    StepLimit,
}

/// The first argument of `error/2`: `name(words.., culprit)`.
#[derive(Debug)]
pub(crate) struct Formal {
    name: &'static str,
    words: Vec<&'static str>,
    culprit: Option<Cell>,
}

impl Exception {
    #[cold]
    fn formal(name: &'static str, words: &[&'static str], culprit: Option<Cell>) -> Self {
        Self::Error(Box::new(Formal {
            name,
            words: words.to_vec(),
            culprit,
        }))
    }

    pub(crate) fn instantiation() -> Self {
        Self::formal("instantiation_error", &[], None)
    }

    pub(crate) fn type_error(expected: &'static str, culprit: Cell) -> Self {
        Self::formal("type_error", &[expected], Some(culprit))
    }

    pub(crate) fn domain(domain: &'static str, culprit: Cell) -> Self {
        Self::formal("domain_error", &[domain], Some(culprit))
    }

    pub(crate) fn existence(kind: &'static str, culprit: Cell) -> Self {
        Self::formal("existence_error", &[kind], Some(culprit))
    }

    pub(crate) fn permission(action: &'static str, kind: &'static str, culprit: Cell) -> Self {
        Self::formal("permission_error", &[action, kind], Some(culprit))
    }

    pub(crate) fn representation(limit: &'static str) -> Self {
        Self::formal("representation_error", &[limit], None)
    }

    pub(crate) fn evaluation(what: &'static str) -> Self {
        Self::formal("evaluation_error", &[what], None)
    }

    pub(crate) fn resource(what: &'static str) -> Self {
        Self::formal("resource_error", &[what], None)
    }

    /// `syntax_error(Message)`.
    pub(crate) fn syntax(message: Cell) -> Self {
        Self::formal("syntax_error", &[], Some(message))
    }
}

impl Machine {
    /// An exception that throws a copy of `ball`.
    pub(crate) fn throw(&mut self, ball: Cell) -> Exception {
        Exception::Ball(Box::new(self.heap.store(ball)))
    }

    /// Turns an `Error` into the `Ball` `error(Formal, context(Name/Arity, _))`.
    /// Call it before backtracking frees the culprit.
    pub(crate) fn with_context(
        &mut self,
        exception: Exception,
        source: Option<Functor>,
    ) -> Exception {
        let Exception::Error(formal) = exception else {
            return exception;
        };
        let mut args: Vec<Cell> = formal.words.iter().map(|word| self.atom(word)).collect();
        args.extend(formal.culprit);
        let formal = self.compound(formal.name, &args);
        let mut context = self.heap.var();
        if let Some(source) = source {
            let source = self.indicator(source);
            context = self.compound("context", &[source, context]);
        }
        let ball = self.heap.compound(Atom::ERROR, &[formal, context]);
        self.throw(ball)
    }

    /// An instantiation error for a variable, or else a type error.
    pub(crate) fn expected(&self, kind: &'static str, term: Cell) -> Exception {
        if self.heap.deref(term).is_var() {
            Exception::instantiation()
        } else {
            Exception::type_error(kind, term)
        }
    }

    #[inline]
    pub(crate) fn expect_int(&self, term: Cell) -> Outcome<i64> {
        match self.heap.view(term) {
            View::Int(value) => Ok(value),
            _ => Err(self.expected("integer", term)),
        }
    }

    pub(crate) fn expect_atom(&self, term: Cell) -> Outcome<Atom> {
        self.heap
            .deref(term)
            .as_atom()
            .ok_or_else(|| self.expected("atom", term))
    }

    #[inline]
    pub(crate) fn expect_callable(&self, term: Cell) -> Outcome<Functor> {
        match self.heap.callable(term) {
            Some((functor, _)) => Ok(functor),
            None => Err(self.expected("callable", term)),
        }
    }

    /// The dereferenced elements of a proper list.
    pub(crate) fn expect_list(&self, list: Cell) -> Outcome<Vec<Cell>> {
        let mut items = Vec::new();
        match self
            .heap
            .walk_list(list, |item| items.push(self.heap.deref(item)))
        {
            ListEnd::Nil => Ok(items),
            ListEnd::Var(_) => Err(Exception::instantiation()),
            ListEnd::Other => Err(Exception::type_error("list", list)),
        }
    }

    /// Checks an output argument that must be a list or a partial list.
    pub(crate) fn expect_partial_list(&self, list: Cell) -> Outcome<()> {
        match self.heap.walk_list(list, |_| {}) {
            ListEnd::Other => Err(Exception::type_error("list", list)),
            _ => Ok(()),
        }
    }

    /// The functor that `Name/Arity` names.
    pub(crate) fn expect_indicator(&self, term: Cell) -> Outcome<Functor> {
        let Some([name, arity]) = self.heap.match_args(term, Atom::SLASH) else {
            return Err(self.expected("predicate_indicator", term));
        };
        if self.heap.deref(arity).is_var() {
            return Err(Exception::instantiation());
        }
        Ok(Functor::new(
            self.expect_atom(name)?,
            self.expect_arity(arity)?,
        ))
    }

    pub(crate) fn expect_arity(&self, term: Cell) -> Outcome<usize> {
        match usize::try_from(self.expect_int(term)?) {
            Ok(arity) if arity <= Functor::MAX_ARITY => Ok(arity),
            Ok(_) => Err(Exception::representation("max_arity")),
            Err(_) => Err(Exception::domain("not_less_than_zero", term)),
        }
    }
}
