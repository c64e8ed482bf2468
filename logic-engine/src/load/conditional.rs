//! `:- if`, `elif`, `else` and `endif`, which choose the parts of a text that are loaded.

use super::{Loader, UnitId};
use crate::assertions;
use crate::machine::Outcome;
use crate::syntax::{Diagnostic, Location};
use crate::term::{Atom, Cell, Functor};

/// The `if`s of one text that have not ended, the innermost last.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Conditional>);

struct Conditional {
    at: Location,
    is_loading: bool,
    /// Whether no later branch may be loaded.
    is_decided: bool,
    has_else: bool,
}

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| !open.is_loading)
    }

    pub fn unended(self) -> impl Iterator<Item = Diagnostic> {
        (self.0.into_iter()).map(|open| Diagnostic::error(&open.at, "this `if` has no `endif`"))
    }
}

impl Loader<'_> {
    /// Carries out a directive if it is one of the four, and says whether it is.
    pub(super) fn conditional(
        &mut self,
        directive: Cell,
        open: &mut Conditionals,
        at: &Location,
        unit: UnitId,
    ) -> Outcome {
        let Some((functor, args)) = self.machine.heap.callable(directive) else {
            return Ok(false);
        };
        let (word, condition) = (
            self.machine.atoms.shared_name(functor.name()),
            args.first().copied(),
        );
        match (&*word, args.len()) {
            ("if", 1) => open.0.push(Conditional {
                at: at.clone(),
                is_loading: false,
                is_decided: open.is_skipping(),
                has_else: false,
            }),
            ("elif", 1) | ("else" | "endif", 0) => {}
            _ => return Ok(false),
        }
        match open.0.last_mut() {
            None => self.report(Diagnostic::error(at, format!("this `{word}` has no `if`"))),
            Some(_) if &*word == "endif" => drop(open.0.pop()),
            Some(innermost) if innermost.has_else => {
                innermost.is_loading = false;
                let message = format!(
                    "this `{word}` follows the `else` of the `if` at {}",
                    innermost.at
                );
                self.report(Diagnostic::error(at, message));
            }
            Some(innermost) => {
                innermost.has_else = condition.is_none();
                // After a condition that raises an error, no branch is loaded.
                let was_decided = std::mem::replace(&mut innermost.is_decided, true);
                innermost.is_loading = false;
                if !was_decided {
                    innermost.is_loading = condition.map_or(Ok(true), |it| self.holds(it, unit))?;
                    innermost.is_decided = innermost.is_loading;
                }
            }
        }
        Ok(true)
    }

    fn holds(&mut self, condition: Cell, unit: UnitId) -> Outcome {
        let module = self.module(unit);
        let goal = self.with_compilation_facts(condition, unit, 0);
        let goal = self.machine.qualified(module, goal);
        assertions::link_ready(self.machine);
        self.machine.once(goal)
    }

    /// The condition with `true` or `fail` for each of Ciao's `defined(Name)`.
    fn with_compilation_facts(&mut self, condition: Cell, unit: UnitId, depth: usize) -> Cell {
        const MAX_DEPTH: usize = 100;
        let defined = self.machine.functor("defined", 1);
        let Some((functor, args)) = self.machine.heap.callable(condition) else {
            return condition;
        };
        let mut args = args.to_vec();
        if functor == defined && !self.is_programs_own(functor, unit) {
            let fact = self.machine.export(args[0]);
            let is_defined = self.state().compilation_facts.contains(&fact);
            return if is_defined { Atom::TRUE } else { Atom::FAIL }.into();
        }
        if depth == MAX_DEPTH || !(functor.is_control() || functor == Functor::NOT) {
            return condition;
        }
        for arg in &mut args {
            *arg = self.with_compilation_facts(*arg, unit, depth + 1);
        }
        self.machine.heap.compound(functor.name(), &args)
    }
}
