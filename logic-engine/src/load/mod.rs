//! Consulting programs: files, clauses, directives, and what is reported about them.

mod clauses;
mod conditional;
mod dcg;
mod directives;
mod files;
mod modules;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;

pub(crate) use dcg::{translate_body, translate_rule};
pub(crate) use modules::Request;

use self::clauses::Definitions;
use self::conditional::Conditionals;
use self::files::{Files, Reload};
use self::modules::Unconfirmed;
use crate::assertions;
use crate::code::PredId;
use crate::database::{Import, Module, Selection};
use crate::error::Error;
use crate::machine::{Exception, Machine, Outcome};
use crate::syntax::{Diagnostic, Location, ReadTerm, Reader, Source, WriteOptions};
use crate::term::{Atom, Cell, Functor, Stored, Term};

/// What an engine remembers of the programs it has loaded.
#[derive(Default)]
pub(crate) struct LoadState {
    files: Files,
    definitions: Definitions,
    unconfirmed: Unconfirmed,
    /// What Ciao's `defined/1` holds of in a condition.
    compilation_facts: Vec<Term>,
    /// Directives that a program has made up for other tools to read.
    new_declarations: HashSet<Functor>,
    /// Skip `:- initialization(main).`, for a tool that has goals of its own.
    pub skips_main: bool,
    /// Run the initialization goals in spite of errors. A load that is stopped half way clears it.
    pub keeps_going: bool,
    /// Skip the directives that run the program, for a tool that only reads it.
    pub declarations_only: bool,
    /// Whether `main` succeeded, if an `initialization` directive has run it.
    pub main_outcome: Option<bool>,
}

/// One consulted file or text, with the files that it includes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct UnitId(usize);

/// One request to load, with all the files that it brings in.
pub(crate) struct Loader<'m> {
    machine: &'m mut Machine,
    errors: Vec<Diagnostic>,
    initializations: Vec<(Module, Stored, Location)>,
    /// The predicate of the clause before, to notice one whose clauses are apart.
    last_predicate: Option<PredId>,
}

/// Runs `load`, links the assertions, and then, if all is well, runs the initialization goals.
///
/// Warnings are written as they come. The result is the errors, unless the load was stopped.
pub(crate) fn load(
    machine: &mut Machine,
    load: impl FnOnce(&mut Loader) -> Outcome<()>,
) -> Outcome<Vec<Diagnostic>> {
    let mut loader = Loader::new(machine);
    let outcome = load(&mut loader).and_then(|()| loader.finish());
    loader.state().keeps_going &= outcome.is_ok();
    match outcome {
        // A directive that halts must not hide the errors before it.
        Err(stop) if loader.errors.is_empty() => Err(stop),
        _ => Ok(loader.errors),
    }
}

impl<'m> Loader<'m> {
    fn new(machine: &'m mut Machine) -> Self {
        Self {
            machine,
            errors: Vec::new(),
            initializations: Vec::new(),
            last_predicate: None,
        }
    }

    pub fn consult_text(&mut self, name: &str, text: &str) -> Outcome<()> {
        let unit = self.state().files.new_unit();
        let flags = self.machine.host.flags.ciao;
        let outcome = self.read_source(&Source::new(name, text), unit);
        self.machine.host.flags.ciao = flags;
        let from = self.module(unit);
        self.add_to_program(from);
        let import = Import {
            from,
            names: Selection::all(),
            is_reexported: false,
            is_weak: true,
        };
        self.import(Module::USER, import, None);
        outcome
    }

    /// The path that `name` or `dir/name` stands for. `library(_)` and its like name no file.
    fn path(&self, mut spec: Cell) -> Outcome<Option<PathBuf>> {
        let machine = &*self.machine;
        if (machine.heap.callable(spec)).is_some_and(|(alias, _)| alias.arity() == 1) {
            return Ok(None);
        }
        let mut segments = Vec::new();
        while let Some([directory, name]) = machine.heap.match_args(spec, Atom::SLASH) {
            if segments.len() == files::MAX_DEPTH {
                return Err(Exception::domain("source_sink", spec));
            }
            segments.push(machine.expect_name(name)?);
            spec = directory;
        }
        segments.push(machine.expect_name(spec)?);
        Ok(Some(segments.iter().rev().map(Path::new).collect()))
    }

    fn module(&mut self, unit: UnitId) -> Module {
        self.state().files.module(unit)
    }

    fn state(&mut self) -> &mut LoadState {
        self.machine.attachment()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.is_warning() {
            true => self.machine.warn(diagnostic),
            false => self.errors.push(diagnostic),
        }
    }

    /// Runs `work`, then frees the cells that it made.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Loader) -> T) -> T {
        let Self {
            machine,
            errors,
            initializations,
            last_predicate,
        } = self;
        machine.scoped(|machine| {
            let mut inner = Loader::new(machine);
            inner.last_predicate = *last_predicate;
            let result = work(&mut inner);
            *last_predicate = inner.last_predicate;
            errors.append(&mut inner.errors);
            initializations.append(&mut inner.initializations);
            result
        })
    }

    fn read_source(&mut self, source: &Arc<Source>, unit: UnitId) -> Outcome<()> {
        self.state().files.note_source(unit, source.name());
        let (mut reader, mut open) = (Reader::new(source.text()), Conditionals::default());
        while self.scoped(|loader| loader.read_next(&mut reader, &mut open, source, unit))? {}
        self.errors.extend(open.unended());
        Ok(())
    }

    /// Loads one clause or directive, and says whether to go on.
    fn read_next(
        &mut self,
        reader: &mut Reader,
        open: &mut Conditionals,
        source: &Arc<Source>,
        unit: UnitId,
    ) -> Outcome {
        match reader.next_clause(self.machine.reading()) {
            None => return Ok(false),
            Some(Ok(read)) if self.machine.atom_name(read.term) == Some("end_of_file") => {
                return Ok(false);
            }
            Some(Ok(read)) => {
                let location = source.locate(read.offset);
                let outcome = self.load_term(&read, open, source, &location, unit);
                self.report_exception(outcome, &location)?;
            }
            // A branch that is skipped may be in another system's syntax.
            Some(Err(_)) if open.is_skipping() => {}
            Some(Err(error)) => self.report(Diagnostic::syntax(source, &error)),
        }
        Ok(true)
    }

    fn load_term(
        &mut self,
        read: &ReadTerm,
        open: &mut Conditionals,
        source: &Arc<Source>,
        at: &Location,
        unit: UnitId,
    ) -> Outcome<()> {
        let query = self.machine.atoms.intern("?-");
        let heap = &self.machine.heap;
        match heap
            .match_args(read.term, Atom::NECK)
            .or_else(|| heap.match_args(read.term, query))
        {
            Some([body]) if self.conditional(body, open, at, unit)? => Ok(()),
            _ if open.is_skipping() => Ok(()),
            Some([body]) => self.directive(body, read, at, unit),
            None => {
                self.warn_of_singletons(read, source);
                self.clause(read.term, at, unit)
            }
        }
    }

    /// Notes an error and lets the load go on. Whatever stops the engine stops the load.
    fn report_exception(&mut self, outcome: Outcome<()>, at: &Location) -> Outcome<()> {
        let diagnostic = match outcome {
            Err(raised @ (Exception::Error(_) | Exception::Ball(_))) => {
                match Error::from_exception(self.machine, raised) {
                    error @ Error::Violation(_) => Diagnostic::violation(at, error.to_string()),
                    error => Diagnostic::error(at, error.to_string()),
                }
            }
            _ => return outcome,
        };
        self.report(diagnostic);
        Ok(())
    }

    fn run_goal(&mut self, module: Module, goal: Cell, at: &Location) -> Outcome {
        let qualified = self.machine.qualified(module, goal);
        let succeeded = self.machine.once(qualified)?;
        if !succeeded {
            let goal = self.machine.format(goal, &WriteOptions::brief());
            self.report(Diagnostic::warning(at, format!("the goal `{goal}` failed")));
        }
        Ok(succeeded)
    }

    fn finish(&mut self) -> Outcome<()> {
        // While a directive consults a file, the rest of its own file has yet to be read.
        if self.state().files.is_reading() {
            assertions::link_ready(self.machine);
        } else {
            self.confirm_modules();
            for diagnostic in assertions::link(self.machine) {
                self.report(diagnostic);
            }
        }
        self.machine.restart_proofs();
        for (module, goal, at) in std::mem::take(&mut self.initializations) {
            if (self.errors.is_empty() || self.state().keeps_going)
                && !self.state().declarations_only
            {
                self.scoped(|loader| {
                    let outcome = loader.initialize(module, &goal, &at);
                    loader.report_exception(outcome, &at)
                })?;
            }
        }
        self.machine.flush_output()
    }

    fn initialize(&mut self, module: Module, goal: &Stored, at: &Location) -> Outcome<()> {
        let goal = self.machine.heap.load(goal);
        let is_main = self.machine.atom_name(goal) == Some("main");
        if is_main && self.state().skips_main {
            return Ok(());
        }
        let succeeded = self.run_goal(module, goal, at)?;
        if is_main {
            self.state().main_outcome = Some(succeeded);
        }
        Ok(())
    }
}
