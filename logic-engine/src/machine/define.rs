//! Defining, changing and inspecting predicates, with the permission checks.

use super::{Builtin, Exception, Foreign, MAX_BUILTIN_ARITY, Machine, Outcome};
use crate::code::{Block, BuiltinId, Instr, MAX_PREDICATE_ARITY, PredId};
use crate::database::{Entry, Kind, Meaning, Module, Name, Origin, Position};
use crate::term::{Atom, Cell, Functor};

/// A clause that is fit to be stored.
pub(crate) struct NewClause {
    pub name: Name,
    /// Without module names around it or its head.
    term: Cell,
    /// The module of its body, if it has one.
    body: Option<Module>,
}

impl Machine {
    pub(crate) fn define_builtins(&mut self, origin: Origin, table: &[(&str, usize, Builtin)]) {
        for &builtin in table {
            self.define_builtin(origin, builtin);
        }
    }

    /// Defines system built-ins that compiled code runs in place. They must be deterministic,
    /// and must leave the registers alone, so they cannot open a query.
    pub(crate) fn define_inline_builtins(&mut self, table: &[(&str, usize, Builtin)]) {
        for &builtin @ (name, arity, _) in table {
            assert!(arity <= 3, "{name} has too many arguments");
            let (id, run) = self.define_builtin(Origin::System, builtin);
            self.database.set_inline(id, run);
        }
    }

    fn define_builtin(
        &mut self,
        origin: Origin,
        (name, arity, builtin): (&str, usize, Builtin),
    ) -> (PredId, BuiltinId) {
        assert!(arity <= MAX_BUILTIN_ARITY, "{name} has too many arguments");
        let (functor, run) = (
            self.functor(name, arity),
            BuiltinId(self.builtins.len() as u32),
        );
        self.builtins.push(builtin);
        let id = self.define_code(functor, origin, vec![Instr::Builtin { functor, run }]);
        (id, run)
    }

    /// Defines a predicate of the library directly by its instructions.
    pub(crate) fn define_code(
        &mut self,
        functor: Functor,
        origin: Origin,
        instrs: Vec<Instr>,
    ) -> PredId {
        let id = self.database.intern(Name::new(Module::LIBRARY, functor));
        self.set_native(id, origin, instrs);
        id
    }

    fn set_native(&mut self, id: PredId, origin: Origin, instrs: Vec<Instr>) {
        self.database.reset(id, Kind::Native, origin);
        let block = Block::new(instrs);
        self.database
            .install(id, Entry::at(block.start()), vec![block]);
    }

    /// Defines a predicate of `user` by a closure, in place of any definition that it had.
    pub(crate) fn define_foreign(&mut self, functor: Functor, run: Foreign) -> Outcome<()> {
        let id = self.pred_to_define(Name::new(Module::USER, functor))?;
        self.set_native(id, Origin::User, vec![Instr::Foreign(id)]);
        self.foreigns.insert(id, run);
        Ok(())
    }

    /// Adds a consulted clause at the end of a predicate.
    pub(crate) fn add_clause(
        &mut self,
        id: PredId,
        clause: &NewClause,
        origin: Origin,
    ) -> Outcome<()> {
        match self.database.kind(id) {
            Kind::Undefined => self.database.reset(id, Kind::Static, origin),
            Kind::Static => self.database.invalidate(id),
            Kind::Dynamic => {}
            Kind::Native | Kind::Version => return Err(self.cannot_modify(clause.name.functor)),
        }
        self.insert(id, clause, Position::Last)
    }

    pub(crate) fn assert(&mut self, clause: Cell, position: Position) -> Outcome<()> {
        let clause = self.checked_clause(Module::USER, clause)?;
        let id = self.dynamic_predicate(clause.name)?;
        self.insert(id, &clause, position)
    }

    fn insert(&mut self, id: PredId, clause: &NewClause, position: Position) -> Outcome<()> {
        let term = self.heap.store(clause.term);
        // Clauses may not fill the memory, or there would be none to run `retract/1` in.
        if self.permanent_memory() + term.bytes() > self.limits.memory / 4 * 3 {
            return Err(Exception::resource("memory"));
        }
        self.database.insert(id, term, clause.body, position);
        Ok(())
    }

    /// The module of a clause's body, its head, and its body.
    #[inline(always)]
    pub(crate) fn clause_parts(&self, module: Module, clause: Cell) -> (Module, Cell, Cell) {
        let (module, clause) = self.unqualified(module, clause);
        match self.heap.match_args(clause, Atom::NECK) {
            Some([head, body]) => (module, head, self.heap.deref(body)),
            None => (module, clause, Atom::TRUE.into()),
        }
    }

    #[inline(always)]
    pub(crate) fn checked_clause(&mut self, module: Module, clause: Cell) -> Outcome<NewClause> {
        let (module, head, body) = self.clause_parts(module, clause);
        let (name, mut term) = self.expect_goal(module, head)?;
        let is_rule = body != Atom::TRUE.into();
        if is_rule {
            let body = self.checked_body(body)?;
            term = self.heap.compound(Atom::NECK, &[term, body]);
        }
        let body = is_rule.then_some(module);
        Ok(NewClause { name, term, body })
    }

    /// The predicate that a program defines under a name: the module's own, or one that it has
    /// imported and that takes clauses from anywhere.
    pub(crate) fn pred_to_define(&mut self, name: Name) -> Outcome<PredId> {
        let database = &self.database;
        if let Some(own) = database.defined(name) {
            return Ok(own);
        }
        if name.functor.arity() > MAX_PREDICATE_ARITY {
            return Err(Exception::representation("max_arity"));
        }
        let library = database.defined(Name::new(Module::LIBRARY, name.functor));
        if library.is_some_and(|id| database.origin(id) == Origin::System) {
            return Err(self.cannot_modify(name.functor));
        }
        let is_open = |&id: &PredId| self.is_dynamic(id) || database.is_multifile(id);
        let imported = database.imported(name).one().filter(is_open);
        Ok(imported.unwrap_or_else(|| self.database.intern(name)))
    }

    fn cannot_modify(&mut self, functor: Functor) -> Exception {
        let indicator = self.heap.indicator(functor);
        Exception::permission("modify", "static_procedure", indicator)
    }

    /// The dynamic predicate that a name means. If it means none of the module's, one is made.
    #[inline]
    pub(crate) fn dynamic_predicate(&mut self, name: Name) -> Outcome<PredId> {
        match self.database.find(name) {
            Some(own) if self.is_dynamic(own) => Ok(own),
            _ => self.other_dynamic_predicate(name),
        }
    }

    fn other_dynamic_predicate(&mut self, name: Name) -> Outcome<PredId> {
        match self.database.resolve(name) {
            Meaning::One(id) if self.is_dynamic(id) => return Ok(id),
            Meaning::Several(found) if found.iter().any(|&id| self.is_dynamic(id)) => {
                return Err(self.ambiguity(name.functor, &found));
            }
            _ => {}
        }
        let id = self.pred_to_define(name)?;
        let is_imported = self.database.imported(name).one().is_some();
        if self.database.kind(id) != Kind::Undefined || is_imported {
            return Err(self.cannot_modify(name.functor));
        }
        self.database.reset(id, Kind::Dynamic, Origin::User);
        Ok(id)
    }

    /// Makes a predicate dynamic. Any clauses that the program gave it stay.
    pub(crate) fn declare_dynamic(&mut self, name: Name) -> Outcome<PredId> {
        let id = self.pred_to_define(name)?;
        match self.database.kind(id) {
            Kind::Dynamic => {}
            Kind::Static | Kind::Undefined => self.database.set_kind(id, Kind::Dynamic),
            Kind::Native | Kind::Version => return Err(self.cannot_modify(name.functor)),
        }
        Ok(id)
    }

    /// Makes a predicate without clauses fail rather than be unknown.
    pub(crate) fn declare_static(&mut self, name: Name) -> Outcome<PredId> {
        let id = self.pred_to_define(name)?;
        if self.database.kind(id) == Kind::Undefined {
            self.database.set_kind(id, Kind::Static);
        }
        Ok(id)
    }

    /// Removes a user predicate's clauses, to consult it again. A dynamic one stays dynamic.
    pub(crate) fn remove_clauses(&mut self, id: PredId) {
        let kind = match self.is_dynamic(id) {
            true => Kind::Dynamic,
            false => Kind::Undefined,
        };
        self.database.reset(id, kind, Origin::User);
    }

    /// Makes a dynamic predicate undefined.
    pub(crate) fn abolish(&mut self, name: Name) -> Outcome<()> {
        if let Some(id) = self.existing_dynamic_predicate(name)? {
            self.database.reset(id, Kind::Undefined, Origin::User);
        }
        Ok(())
    }

    /// The predicate if it is dynamic, and `None` if it is undefined.
    #[inline]
    pub(crate) fn existing_dynamic_predicate(&mut self, name: Name) -> Outcome<Option<PredId>> {
        match self.resolve(name)? {
            Some(id) if !self.is_dynamic(id) => Err(self.cannot_modify(name.functor)),
            found => Ok(found),
        }
    }

    /// New instances of a predicate's clauses, as heads and bodies.
    pub(crate) fn clauses(&mut self, id: PredId) -> Vec<(Cell, Cell)> {
        let ids = self.database.clauses_of(id).into_iter();
        ids.map(|id| self.instantiate(id)).collect()
    }
}
