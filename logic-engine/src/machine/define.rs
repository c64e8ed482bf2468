//! Defining, changing and inspecting predicates, with the permission checks.

use super::{Builtin, Exception, Foreign, MAX_BUILTIN_ARITY, Machine, Outcome};
use crate::code::{Block, BuiltinId, Instr, MAX_PREDICATE_ARITY, PredId};
use crate::database::{Entry, Kind, Origin, Position};
use crate::term::{Atom, Cell, Functor};

impl Machine {
    pub(crate) fn define_builtins(&mut self, origin: Origin, table: &[(&str, usize, Builtin)]) {
        for &(name, arity, run) in table {
            assert!(arity <= MAX_BUILTIN_ARITY, "{name} has too many arguments");
            let functor = self.functor(name, arity);
            let run = self.number_builtin(run);
            self.define_code(functor, origin, vec![Instr::Builtin { functor, run }]);
        }
    }

    /// Defines system built-ins that compiled code runs in place. They must be deterministic,
    /// and must leave the registers alone, so they cannot open a query.
    pub(crate) fn define_inline_builtins(&mut self, table: &[(&str, usize, Builtin)]) {
        self.define_builtins(Origin::System, table);
        for &(name, arity, run) in table {
            assert!(arity <= 3, "{name} has too many arguments");
            let functor = self.functor(name, arity);
            let id = self.database.intern(functor);
            let run = self.number_builtin(run);
            self.database.set_inline(id, run);
        }
    }

    fn number_builtin(&mut self, run: Builtin) -> BuiltinId {
        self.builtins.push(run);
        BuiltinId(self.builtins.len() as u32 - 1)
    }

    /// Defines a predicate directly by its instructions.
    pub(crate) fn define_code(&mut self, functor: Functor, origin: Origin, instrs: Vec<Instr>) {
        let id = self.database.intern(functor);
        self.database.reset(id, Kind::Native, origin);
        let block = Block::new(instrs);
        self.database
            .install(id, Entry::at(block.start()), vec![block]);
    }

    /// Defines a user predicate by a closure, in place of any definition that it had.
    pub(crate) fn define_foreign(&mut self, functor: Functor, run: Foreign) -> Outcome<()> {
        let pred = self.claim(functor, Origin::User)?;
        self.define_code(functor, Origin::User, vec![Instr::Foreign(pred)]);
        self.foreigns.insert(pred, run);
        Ok(())
    }

    /// Adds a consulted clause at the end of its predicate, and says which that is.
    pub(crate) fn add_clause(&mut self, clause: Cell, origin: Origin) -> Outcome<Functor> {
        let (functor, clause, is_rule) = self.checked_clause(clause)?;
        let id = self.claim(functor, origin)?;
        match self.database.kind(id) {
            Kind::Undefined => self.database.reset(id, Kind::Static, origin),
            Kind::Static => self.database.invalidate(id),
            Kind::Dynamic => {}
            Kind::Native => return Err(self.cannot_modify(functor)),
        }
        self.insert(id, clause, is_rule, Position::Last)?;
        Ok(functor)
    }

    pub(crate) fn assert(&mut self, clause: Cell, position: Position) -> Outcome<()> {
        let (functor, clause, is_rule) = self.checked_clause(clause)?;
        let id = self.dynamic_predicate(functor)?;
        self.insert(id, clause, is_rule, position)
    }

    fn insert(
        &mut self,
        id: PredId,
        clause: Cell,
        is_rule: bool,
        position: Position,
    ) -> Outcome<()> {
        let term = self.heap.store(clause);
        // Clauses may not fill the memory, or there would be none to run `retract/1` in.
        if self.permanent_memory() + term.bytes() > self.limits.memory / 4 * 3 {
            return Err(Exception::resource("memory"));
        }
        self.database.insert(id, term, is_rule, position);
        Ok(())
    }

    /// The head and body of a clause, without module names.
    pub(crate) fn clause_parts(&self, clause: Cell) -> (Cell, Cell) {
        let clause = self.unqualified(clause);
        match self.heap.match_args(clause, Atom::NECK) {
            Some([head, body]) => (self.unqualified(head), self.heap.deref(body)),
            None => (clause, Atom::TRUE.into()),
        }
    }

    /// `Term` for `Module:Term`, dereferenced.
    pub(crate) fn unqualified(&self, term: Cell) -> Cell {
        match self.heap.match_args(term, Atom::COLON) {
            Some([module, inner]) if self.heap.deref(module).as_atom().is_some() => {
                self.heap.deref(inner)
            }
            _ => self.heap.deref(term),
        }
    }

    /// The predicate of a clause, the term to store, and whether that has a body.
    fn checked_clause(&mut self, clause: Cell) -> Outcome<(Functor, Cell, bool)> {
        let (head, body) = self.clause_parts(clause);
        let functor = self.expect_callable(head)?;
        if body == Atom::TRUE.into() {
            return Ok((functor, head, false));
        }
        let body = self.checked_body(body)?;
        Ok((functor, self.heap.compound(Atom::NECK, &[head, body]), true))
    }

    /// The predicate, once it is clear that `origin` may define it. A library's is undefined.
    fn claim(&mut self, functor: Functor, origin: Origin) -> Outcome<PredId> {
        if functor.arity() > MAX_PREDICATE_ARITY {
            return Err(Exception::representation("max_arity"));
        }
        let id = self.database.intern(functor);
        match self.database.origin(id) {
            Origin::System if origin != Origin::System => return Err(self.cannot_modify(functor)),
            Origin::Library if origin != Origin::Library => {
                self.database.reset(id, Kind::Undefined, Origin::User)
            }
            _ => {}
        }
        Ok(id)
    }

    pub(crate) fn cannot_modify(&mut self, functor: Functor) -> Exception {
        let indicator = self.heap.indicator(functor);
        Exception::permission("modify", "static_procedure", indicator)
    }

    /// The predicate if it is dynamic, which an undefined one becomes.
    pub(crate) fn dynamic_predicate(&mut self, functor: Functor) -> Outcome<PredId> {
        let id = self.claim(functor, Origin::User)?;
        match self.database.kind(id) {
            Kind::Dynamic => {}
            Kind::Undefined => self.database.reset(id, Kind::Dynamic, Origin::User),
            Kind::Static | Kind::Native => return Err(self.cannot_modify(functor)),
        }
        Ok(id)
    }

    /// Makes a predicate dynamic. Any clauses that the program gave it stay.
    pub(crate) fn declare_dynamic(&mut self, functor: Functor) -> Outcome<()> {
        let id = self.claim(functor, Origin::User)?;
        if self.database.kind(id) == Kind::Static {
            self.database.set_kind(id, Kind::Dynamic);
        }
        self.dynamic_predicate(functor).map(drop)
    }

    /// Makes a predicate without clauses fail rather than be unknown.
    pub(crate) fn declare_static(&mut self, functor: Functor) -> Outcome<()> {
        let id = self.claim(functor, Origin::User)?;
        if self.database.kind(id) == Kind::Undefined {
            self.database.reset(id, Kind::Static, Origin::User);
        }
        Ok(())
    }

    /// Removes a user predicate's clauses, to consult it again. A dynamic one stays dynamic.
    pub(crate) fn remove_clauses(&mut self, functor: Functor) -> Outcome<()> {
        let id = self.claim(functor, Origin::User)?;
        let kind = if self.is_dynamic(functor) {
            Kind::Dynamic
        } else {
            Kind::Undefined
        };
        self.database.reset(id, kind, Origin::User);
        Ok(())
    }

    /// Makes a dynamic predicate undefined.
    pub(crate) fn abolish(&mut self, functor: Functor) -> Outcome<()> {
        if let Some(id) = self.existing_dynamic_predicate(functor)? {
            self.database.reset(id, Kind::Undefined, Origin::User);
        }
        Ok(())
    }

    /// The predicate if it is dynamic, and `None` if it is undefined.
    pub(crate) fn existing_dynamic_predicate(
        &mut self,
        functor: Functor,
    ) -> Outcome<Option<PredId>> {
        let Some(id) = self.database.find(functor) else {
            return Ok(None);
        };
        match self.database.kind(id) {
            Kind::Dynamic => Ok(Some(id)),
            Kind::Undefined => Ok(None),
            Kind::Static | Kind::Native => Err(self.cannot_modify(functor)),
        }
    }

    /// `None` if the predicate is not defined.
    pub(crate) fn origin(&self, functor: Functor) -> Option<Origin> {
        self.database
            .defined(functor)
            .map(|id| self.database.origin(id))
    }

    pub(crate) fn is_dynamic(&self, functor: Functor) -> bool {
        self.database
            .defined(functor)
            .is_some_and(|id| self.database.kind(id) == Kind::Dynamic)
    }

    /// New instances of a predicate's clauses, as heads and bodies.
    pub(crate) fn clauses(&mut self, functor: Functor) -> Vec<(Cell, Cell)> {
        let ids = self
            .database
            .defined(functor)
            .map(|id| self.database.clauses_of(id));
        ids.unwrap_or_default()
            .into_iter()
            .map(|id| self.instantiate(id))
            .collect()
    }

    /// Sends every call of the predicate through a wrapper, or with `None` stops doing so.
    pub(crate) fn set_wrapper(&mut self, functor: Functor, wrapper: Option<u32>) {
        if functor.arity() <= MAX_PREDICATE_ARITY {
            let id = self.database.intern(functor);
            self.database.set_wrapper(id, wrapper);
        }
    }
}
