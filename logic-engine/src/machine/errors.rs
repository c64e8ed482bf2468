//! Throwing errors, and the argument checks that raise them.

use super::{Exception, Machine, Outcome};
use crate::term::{Atom, Cell, Functor, ListEnd, Tag, View};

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
            let source = self.heap.indicator(source);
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

    /// The address of an argument of `term`, counted from 1. Both cells are dereferenced.
    #[inline(always)]
    pub(crate) fn argument(&self, position: Cell, term: Cell) -> Outcome<Option<usize>> {
        if !(position.is(Tag::Int) && term.is(Tag::Struct)) {
            return self.no_argument(position, term);
        }
        // A negative position looks like a huge one.
        if (1..=self.heap.functor_of(term).arity()).contains(&position.address()) {
            Ok(Some(term.address() + position.address()))
        } else {
            self.no_argument(position, term)
        }
    }

    #[cold]
    fn no_argument(&self, position: Cell, term: Cell) -> Outcome<Option<usize>> {
        match self.expect_int(position)? {
            _ if !term.is(Tag::Struct) => Err(self.expected("compound", term)),
            ..0 => Err(Exception::domain("not_less_than_zero", position)),
            _ => Ok(None),
        }
    }

    /// Checks an output argument that must be a list or a partial list.
    pub(crate) fn expect_partial_list(&self, list: Cell) -> Outcome<()> {
        match self.heap.walk_list(list, |_| {}) {
            ListEnd::Other => Err(Exception::type_error("list", list)),
            _ => Ok(()),
        }
    }

    pub(crate) fn expect_arity(&self, term: Cell) -> Outcome<usize> {
        match usize::try_from(self.expect_int(term)?) {
            Ok(arity) if arity <= Functor::MAX_ARITY => Ok(arity),
            Ok(_) => Err(Exception::representation("max_arity")),
            Err(_) => Err(Exception::domain("not_less_than_zero", term)),
        }
    }
}
