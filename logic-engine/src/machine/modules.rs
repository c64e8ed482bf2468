//! Terms that name modules, and goals that cross from one to another.

use super::{Exception, Machine, Origin, Outcome};
use crate::code::{Code, PredId};
use crate::database::{Kind, Meaning, Meta, Module, Name};
use crate::term::{Atom, Cell, Functor, Term};

impl Machine {
    /// The module and the dereferenced term of `Module:Term`. Without the name of a module that
    /// has been declared, that is `module`.
    #[inline(always)]
    pub(crate) fn unqualified(&self, module: Module, term: Cell) -> (Module, Cell) {
        match self.heap.match_args::<2>(term, Atom::COLON) {
            None => (module, self.heap.deref(term)),
            Some(_) => self.innermost(module, term),
        }
    }

    #[inline(never)]
    fn innermost(&self, mut module: Module, mut term: Cell) -> (Module, Cell) {
        // The bound ends a cycle.
        for _ in 0..=self.heap.len() {
            let Some((name, inner)) = self.qualifier(term) else {
                break;
            };
            (module, term) = (self.database.module_named(name).unwrap_or(module), inner);
        }
        (module, self.heap.deref(term))
    }

    pub(crate) fn qualifier(&self, term: Cell) -> Option<(Atom, Cell)> {
        let [module, inner] = self.heap.match_args(term, Atom::COLON)?;
        Some((self.heap.deref(module).as_atom()?, inner))
    }

    /// A term that means in `user` what `term` means in `module`.
    pub(crate) fn qualified(&mut self, module: Module, term: Cell) -> Cell {
        match module {
            Module::USER | Module::LIBRARY => term,
            _ => self.with_qualifier(self.database.module_name(module), term),
        }
    }

    /// The same for a goal that Rust owns.
    pub(crate) fn in_module(&self, module: Module, goal: Term) -> Term {
        let name = Term::atom(self.atoms.name(self.database.module_name(module)));
        match module {
            Module::USER | Module::LIBRARY => goal,
            _ => Term::compound(":", [name, goal]),
        }
    }

    fn with_qualifier(&mut self, module: Atom, term: Cell) -> Cell {
        match self.qualifier(term) {
            Some((name, _)) if self.database.module_named(name).is_some() => term,
            _ => self.heap.compound(Atom::COLON, &[module.into(), term]),
        }
    }

    /// Gives the code to go on with.
    #[inline(never)]
    pub(super) fn qualify_arguments(&mut self, module: Atom, callee: PredId) -> Code {
        for index in 0..self.database.meta(callee).len() {
            let arg = self.registers[index];
            self.registers[index] = match self.database.meta(callee)[index] {
                Meta::Plain => arg,
                Meta::Goal => self.with_qualifier(module, arg),
                Meta::Goals => self.expect_list(arg).map_or(arg, |mut goals| {
                    (goals.iter_mut()).for_each(|goal| *goal = self.with_qualifier(module, *goal));
                    self.heap.list(&goals)
                }),
            };
        }
        self.database.entry(callee).code
    }

    /// The name that `Name/Arity` stands for, where the whole or the name may have a module.
    pub(crate) fn expect_predicate(&self, module: Module, term: Cell) -> Outcome<Name> {
        let (module, term) = self.unqualified(module, term);
        let Some([name, arity]) = self.heap.match_args(term, Atom::SLASH) else {
            return Err(self.expected("predicate_indicator", term));
        };
        if self.heap.deref(arity).is_var() {
            return Err(Exception::instantiation());
        }
        let (module, name) = self.unqualified(module, name);
        let functor = Functor::new(self.expect_atom(name)?, self.expect_arity(arity)?);
        Ok(Name::new(module, functor))
    }

    /// The name of a goal's predicate, and the goal without its module.
    #[inline(always)]
    pub(crate) fn expect_goal(&self, module: Module, goal: Cell) -> Outcome<(Name, Cell)> {
        let (module, goal) = self.unqualified(module, goal);
        Ok((Name::new(module, self.expect_callable(goal)?), goal))
    }

    /// The predicate that a name means, or an error if it could mean several.
    #[inline(always)]
    pub(crate) fn resolve(&mut self, name: Name) -> Outcome<Option<PredId>> {
        match self.database.resolve(name) {
            Meaning::Several(found) => Err(self.ambiguity(name.functor, &found)),
            meaning => Ok(meaning.one()),
        }
    }

    /// `ambiguous_procedure(Name/Arity, Modules)`.
    #[cold]
    pub(super) fn ambiguity(&mut self, functor: Functor, found: &[PredId]) -> Exception {
        let database = &self.database;
        let module_of = |&id: &PredId| database.module_name(database.name(id).module).into();
        let modules: Vec<Cell> = found.iter().map(module_of).collect();
        let details = [self.heap.indicator(functor), self.heap.list(&modules)];
        let parts = [
            self.compound("ambiguous_procedure", &details),
            self.heap.var(),
        ];
        let ball = self.heap.compound(Atom::ERROR, &parts);
        self.throw(ball)
    }

    /// The origin of the one predicate that a name means.
    pub(crate) fn origin(&self, name: Name) -> Option<Origin> {
        let id = self.database.resolve(name).one()?;
        Some(self.database.origin(id))
    }

    pub(crate) fn is_dynamic(&self, id: PredId) -> bool {
        self.database.kind(id) == Kind::Dynamic
    }
}
