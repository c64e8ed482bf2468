//! What each directive does.

use super::{Loader, Reload, UnitId};
use crate::assertions;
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
            self.assertion(body, read, at);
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
            self.run_goal(goal, at)?;
        }
        Ok(())
    }

    fn assertion(&mut self, body: Cell, read: &ReadTerm, at: &Location) {
        let body = self.machine.export(body);
        let names = read
            .variables
            .iter()
            .map(|it| (it.cell.address(), it.name.clone()))
            .collect();
        if let Err(message) = assertions::declare(self.machine, &body, &names, at) {
            self.report(Diagnostic::error(at, message));
        }
    }

    /// Carries out `term` if it declares something about the program, and says whether it does.
    fn declaration(&mut self, term: Cell, at: &Location, unit: UnitId) -> Outcome {
        let Some((functor, args)) = self.machine.heap.callable(term) else {
            return Ok(false);
        };
        let args = args.to_vec();
        match (&*self.machine.atoms.shared_name(functor.name()), &args[..]) {
            ("dynamic" | "data", &[spec]) => {
                for predicate in self.predicates(spec)? {
                    self.machine.declare_dynamic(predicate)?;
                }
            }
            ("discontiguous", &[spec]) => {
                let predicates = self.declare_static(spec)?;
                self.state().definitions.discontiguous.extend(predicates);
            }
            ("multifile", &[spec]) => {
                let predicates = self.declare_static(spec)?;
                self.state().definitions.multifile.extend(predicates);
            }
            ("initialization", &[goal] | &[goal, _]) => {
                self.initializations
                    .push((self.machine.heap.store(goal), at.clone()));
            }
            ("include", &[spec]) => {
                for path in self.paths(spec)? {
                    self.include(&path, at, unit)?;
                }
            }
            ("consult", &[spec]) => self.consult_spec(spec, Reload::Always, Some(at))?,
            (".", &[_, _]) => self.consult_spec(term, Reload::Always, Some(at))?,
            ("ensure_loaded", &[spec]) | ("use_module", &[spec] | &[spec, _]) => {
                self.warn_of_unsupported(spec, at);
                self.consult_spec(spec, Reload::Never, Some(at))?;
            }
            ("module", &[_, exports] | &[_, exports, _]) => {
                self.define_exported_ops(exports, at)?
            }
            ("op", [_, _, _]) | ("set_prolog_flag", [_, _]) => drop(self.run_goal(term, at)?),
            ("table", [_]) => self.report(Diagnostic::error(at, "tabling is not supported")),
            ("use_package", &[spec]) => self.warn_of_unsupported(spec, at),
            ("mode" | "meta_predicate" | "public" | "style_check" | "encoding", [_])
            | ("doc", [_, _]) => {}
            _ => return Ok(false),
        }
        Ok(true)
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

    /// The predicates of `p/1, q//2` or `[p/1, q//2]`.
    fn predicates(&mut self, spec: Cell) -> Outcome<Vec<Functor>> {
        let indicators = self
            .machine
            .expect_list(spec)
            .unwrap_or_else(|_| self.conjuncts(spec));
        indicators
            .into_iter()
            .map(|indicator| self.predicate(indicator))
            .collect()
    }

    fn predicate(&mut self, indicator: Cell) -> Outcome<Functor> {
        let machine = &mut *self.machine;
        let nonterminal = machine.atoms.intern("//");
        let (separator, hidden_arguments) =
            match machine.heap.match_args::<2>(indicator, nonterminal) {
                Some(_) => (nonterminal, 2),
                None => (Atom::SLASH, 0),
            };
        let Some([name, arity]) = machine.heap.match_args(indicator, separator) else {
            return Err(machine.expected("predicate_indicator", indicator));
        };
        let name = machine
            .heap
            .match_args(name, Atom::COLON)
            .map_or(name, |[_, name]| name);
        match machine.expect_arity(arity)? + hidden_arguments {
            arity @ ..=Functor::MAX_ARITY => Ok(Functor::new(machine.expect_atom(name)?, arity)),
            _ => Err(Exception::representation("max_arity")),
        }
    }

    fn declare_static(&mut self, spec: Cell) -> Outcome<Vec<Functor>> {
        let predicates = self.predicates(spec)?;
        predicates
            .iter()
            .try_for_each(|&predicate| self.machine.declare_static(predicate))?;
        Ok(predicates)
    }

    fn define_exported_ops(&mut self, exports: Cell, at: &Location) -> Outcome<()> {
        let op = self.machine.atoms.intern("op");
        for export in self.machine.expect_list(exports).unwrap_or_default() {
            if self.machine.heap.match_args::<3>(export, op).is_some() {
                self.run_goal(export, at)?;
            }
        }
        Ok(())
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
