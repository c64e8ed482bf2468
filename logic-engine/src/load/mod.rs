//! Consulting programs: files, clauses, directives, and what is reported about them.

mod clauses;
mod dcg;
mod directives;
mod files;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use dcg::{translate_body, translate_rule};
pub(crate) use files::Reload;

use self::clauses::Definitions;
use self::files::Files;
use crate::assertions;
use crate::error::Error;
use crate::machine::{Exception, Machine, Outcome};
use crate::syntax::{Diagnostic, Location, ReadTerm, Reader, Source, WriteOptions};
use crate::term::{Atom, Cell, Functor, Stored};

/// What an engine remembers of the programs it has loaded.
#[derive(Default)]
pub(crate) struct LoadState {
    files: Files,
    definitions: Definitions,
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
    initializations: Vec<(Stored, Location)>,
    /// The predicate of the clause before, to notice one whose clauses are apart.
    last_predicate: Option<Functor>,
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
        self.read_source(&Source::new(name, text), unit)
    }

    /// Consults the file, or files, that a Prolog term names.
    pub fn consult_spec(
        &mut self,
        spec: Cell,
        reload: Reload,
        at: Option<&Location>,
    ) -> Outcome<()> {
        for path in self.paths(spec)? {
            self.consult_file(&path, reload, at)?;
        }
        Ok(())
    }

    /// Paths from `name`, `dir/name` or a list of those. `library(_)` and its like name no file.
    fn paths(&self, spec: Cell) -> Outcome<Vec<PathBuf>> {
        let machine = &*self.machine;
        let mut paths = Vec::new();
        for mut spec in machine.expect_list(spec).unwrap_or_else(|_| vec![spec]) {
            if machine
                .heap
                .callable(spec)
                .is_some_and(|(alias, _)| alias.arity() == 1)
            {
                continue;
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
            paths.push(segments.iter().rev().map(Path::new).collect());
        }
        Ok(paths)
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
        let mut reader = Reader::new(source.text());
        while self.scoped(|loader| loader.read_next(&mut reader, source, unit))? {}
        Ok(())
    }

    /// Loads one clause or directive, and says whether to go on.
    fn read_next(&mut self, reader: &mut Reader, source: &Arc<Source>, unit: UnitId) -> Outcome {
        match reader.next_clause(self.machine.reading()) {
            None => return Ok(false),
            Some(Ok(read)) if self.machine.atom_name(read.term) == Some("end_of_file") => {
                return Ok(false);
            }
            Some(Ok(read)) => {
                let location = source.locate(read.offset);
                let outcome = self.load_term(&read, source, &location, unit);
                self.report_exception(outcome, &location)?;
            }
            Some(Err(error)) => self.report(Diagnostic::syntax(source, &error)),
        }
        Ok(true)
    }

    fn load_term(
        &mut self,
        read: &ReadTerm,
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

    fn run_goal(&mut self, goal: Cell, at: &Location) -> Outcome {
        let succeeded = self.machine.once(goal)?;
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
            for diagnostic in assertions::link(self.machine) {
                self.report(diagnostic);
            }
        }
        for (goal, at) in std::mem::take(&mut self.initializations) {
            if self.errors.is_empty() && !self.state().declarations_only {
                self.scoped(|loader| {
                    let outcome = loader.initialize(&goal, &at);
                    loader.report_exception(outcome, &at)
                })?;
            }
        }
        self.machine.flush_output()
    }

    fn initialize(&mut self, goal: &Stored, at: &Location) -> Outcome<()> {
        let goal = self.machine.heap.load(goal);
        let succeeded = self.run_goal(goal, at)?;
        if self.machine.atom_name(goal) == Some("main") {
            self.state().main_outcome = Some(succeeded);
        }
        Ok(())
    }
}
