//! What each directive does.

use super::{Loader, Request, UnitId};
use crate::assertions;
use crate::database::{Module, Name};
use crate::machine::{Exception, Outcome};
use crate::syntax::{Diagnostic, Dialect, Location, ReadTerm};
use crate::term::{Atom, Cell, Functor};

/// Libraries that change what a program means, so that ignoring them deserves a warning.
const UNSUPPORTED_LIBRARIES: [&str; 6] = ["clpfd", "clpb", "clpq", "clpr", "chr", "tabling"];

impl Loader<'_> {
    pub(super) fn directive(
        &mut self,
        body: Cell,
        read: &ReadTerm,
        at: &Location,
        unit: UnitId,
    ) -> Outcome<()> {
        if read.dialect == Dialect::Assertion {
            self.assertion(body, read, at, unit);
            return Ok(());
        }
        // `:- dynamic(p/1), initialization(main).` is two directives, and a plain goal is one.
        let parts = self.conjuncts(body);
        let mut goals = Vec::new();
        for part in parts {
            if goals.is_empty() && self.declaration(part, at, unit)? {
                continue;
            }
            goals.push(part);
        }
        let heap = &mut self.machine.heap;
        let goal = goals
            .into_iter()
            .rev()
            .reduce(|rest, first| heap.compound(Atom::COMMA, &[first, rest]));
        if let Some(goal) = goal.filter(|_| !self.state().declarations_only) {
            assertions::link_ready(self.machine);
            let module = self.module(unit);
            self.run_goal(module, goal, at)?;
        }
        Ok(())
    }

    fn assertion(&mut self, body: Cell, read: &ReadTerm, at: &Location, unit: UnitId) {
        let module = self.module(unit);
        let body = self.machine.export(body);
        let names = read
            .variables
            .iter()
            .map(|it| (it.cell.address(), it.name.clone()))
            .collect();
        if let Err(message) = assertions::declare(self.machine, module, &body, &names, at) {
            self.report(Diagnostic::error(at, message));
        }
    }

    /// Carries out `term` if it declares something about the program, and says whether it does.
    fn declaration(&mut self, term: Cell, at: &Location, unit: UnitId) -> Outcome {
        let Some((functor, args)) = self.machine.heap.callable(term) else {
            return Ok(false);
        };
        let (args, module) = (args.to_vec(), self.module(unit));
        let bring_in = |loader: &mut Self, spec, request| {
            loader.warn_of_unsupported(spec, at);
            loader.bring_in(spec, request, module, Some(at))
        };
        match (&*self.machine.atoms.shared_name(functor.name()), &args[..]) {
            ("dynamic" | "data", &[spec]) => self.declare_dynamic(spec, module)?,
            ("discontiguous", &[spec]) => {
                for name in self.predicates(module, spec)? {
                    let id = self.machine.declare_static(name)?;
                    self.state().definitions.discontiguous.insert(id);
                }
            }
            ("multifile", &[spec]) => {
                for name in self.predicates(module, spec)? {
                    self.declare_multifile(name, module)?;
                }
            }
            ("initialization", &[goal] | &[goal, _]) => {
                let goal = self.machine.heap.store(goal);
                self.initializations.push((module, goal, at.clone()));
            }
            ("include", &[spec]) => {
                for spec in self
                    .machine
                    .expect_list(spec)
                    .unwrap_or_else(|_| vec![spec])
                {
                    if let Some(path) = self.path(spec)? {
                        self.include(&path, at, unit)?;
                    }
                }
            }
            ("consult", &[spec]) => bring_in(self, spec, Request::Consult)?,
            (".", &[_, _]) => bring_in(self, term, Request::Consult)?,
            ("ensure_loaded", &[spec]) => bring_in(self, spec, Request::EnsureLoaded)?,
            ("use_module", &[spec] | &[spec, _]) => {
                bring_in(self, spec, Request::Use(args.get(1).copied()))?
            }
            ("module", &[name, exports] | &[name, exports, _]) => {
                self.declare_module(name, exports, at, unit)?
            }
            ("meta_predicate", &[spec]) => self.declare_meta(spec, module)?,
            ("op", [_, _, _]) | ("set_prolog_flag", [_, _]) => {
                _ = self.run_goal(module, term, at)?;
            }
            ("table", [_]) => self.report(Diagnostic::error(at, "tabling is not supported")),
            ("use_package", &[spec]) => self.warn_of_unsupported(spec, at),
            ("mode" | "public" | "style_check" | "encoding", [_]) | ("doc", [_, _]) => {}

            // A program may have a predicate of its own by any of the other names.
            _ if self.is_programs_own(functor, unit) => return Ok(false),
            ("export", &[spec]) => self.export(spec, at, module)?,
            ("reexport", &[spec] | &[spec, _]) => {
                bring_in(self, spec, Request::Reexport(args.get(1).copied()))?
            }
            ("concurrent", &[spec]) => self.declare_dynamic(spec, module)?,
            ("push_prolog_flag", [_, _]) | ("pop_prolog_flag", [_]) => {
                _ = self.run_goal(module, term, at)?;
            }
            ("compilation_fact", &[fact]) => {
                let fact = self.machine.export(fact);
                self.state().compilation_facts.push(fact);
            }
            ("new_declaration", &[spec] | &[spec, _]) => {
                let declared = self.predicate(module, spec)?.functor;
                self.state().new_declarations.insert(declared);
            }
            ("package" | "redefining" | "on_abort", [_]) | ("comment" | "import", [_, _]) => {}
            _ => return Ok(self.state().new_declarations.contains(&functor)),
        }
        Ok(true)
    }

    pub(super) fn is_programs_own(&mut self, functor: Functor, unit: UnitId) -> bool {
        let name = Name::new(self.module(unit), functor);
        let database = &self.machine.database;
        database.defined(name).is_some() || database.imported(name).one().is_some()
    }

    fn declare_dynamic(&mut self, spec: Cell, module: Module) -> Outcome<()> {
        let names = self.predicates(module, spec)?;
        (names.into_iter()).try_for_each(|name| self.machine.declare_dynamic(name).map(drop))
    }

    fn conjuncts(&self, mut term: Cell) -> Vec<Cell> {
        let mut parts = Vec::new();
        while let Some([first, rest]) = self.machine.heap.match_args(term, Atom::COMMA) {
            parts.push(first);
            term = rest;
        }
        parts.push(term);
        parts
    }

    /// The items of `a, b` or `[a, b]`.
    pub(super) fn items(&self, spec: Cell) -> Vec<Cell> {
        (self.machine.expect_list(spec)).unwrap_or_else(|_| self.conjuncts(spec))
    }

    /// The predicates of `p/1, q//2` or `[p/1, q//2]`.
    fn predicates(&mut self, module: Module, spec: Cell) -> Outcome<Vec<Name>> {
        let (module, spec) = self.machine.unqualified(module, spec);
        let indicators = self.items(spec).into_iter();
        indicators
            .map(|indicator| self.predicate(module, indicator))
            .collect()
    }

    pub(super) fn predicate(&mut self, module: Module, indicator: Cell) -> Outcome<Name> {
        let machine = &mut *self.machine;
        let (module, indicator) = machine.unqualified(module, indicator);
        let nonterminal = machine.atoms.intern("//");
        let (separator, hidden_arguments) =
            match machine.heap.match_args::<2>(indicator, nonterminal) {
                Some(_) => (nonterminal, 2),
                None => (Atom::SLASH, 0),
            };
        let Some([name, arity]) = machine.heap.match_args(indicator, separator) else {
            return Err(machine.expected("predicate_indicator", indicator));
        };
        let (module, name) = machine.unqualified(module, name);
        match machine.expect_arity(arity)? + hidden_arguments {
            arity @ ..=Functor::MAX_ARITY => Ok(Name::new(
                module,
                Functor::new(machine.expect_atom(name)?, arity),
            )),
            _ => Err(Exception::representation("max_arity")),
        }
    }

    fn warn_of_unsupported(&mut self, spec: Cell, at: &Location) {
        let library = self.machine.atoms.intern("library");
        let name = self
            .machine
            .heap
            .match_args(spec, library)
            .map_or(spec, |[name]| name);
        if let Some(name) = self
            .machine
            .atom_name(name)
            .filter(|it| UNSUPPORTED_LIBRARIES.contains(it))
        {
            let message =
                format!("{name} is not supported: this engine has no constraints or tabling");
            self.report(Diagnostic::warning(at, message));
        }
    }
}
