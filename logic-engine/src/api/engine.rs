//! The engine: loading, querying, streams and limits.

use std::fmt;
use std::io::{BufRead, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hashbrown::HashMap;

use super::solutions::Goal;
use super::{Solution, Solutions};
use crate::builtins;
use crate::database::Module;
use crate::error::Error;
use crate::host::{Capture, Input, Sink, Stream};
use crate::library;
use crate::load::{self, Loader, Request};
use crate::machine::{Machine, Outcome};
use crate::syntax::{Diagnostic, Reader, Source};
use crate::term::Term;

/// A Prolog engine, with a database, operators, flags and memory of its own.
///
#[doc = include_str!("../../docs/engine.md")]
pub struct Engine {
    pub(crate) machine: Box<Machine>,
}

impl Engine {
    /// An engine with the built-ins and the library, on the process's standard streams.
    pub fn new() -> Self {
        let mut machine = Machine::new();
        builtins::install(&mut machine);
        library::install(&mut machine);
        Self { machine }
    }

    /// Loads a program from text, and runs its directives.
    ///
    /// As with a file, a predicate that an earlier program defined is replaced, with a warning,
    /// unless it is dynamic or multifile.
    ///
    /// # Errors
    ///
    /// [`Error::Source`] holds every error in the program. The clauses without one are loaded.
    ///
    /// ```
    /// # use logic_engine::{Engine, Error};
    /// let Err(Error::Source(errors)) = Engine::new().consult_str("good.\nbad(.") else { panic!() };
    /// assert_eq!((errors[0].line(), errors[0].column()), (Some(2), Some(5)));
    /// ```
    pub fn consult_str(&mut self, program: &str) -> Result<(), Error> {
        self.load(|loader| loader.consult_text("<text>", program))
    }

    /// Loads a file, in UTF-8, UTF-16 or Latin-1. Loading it again replaces what it defined.
    ///
    /// # Errors
    ///
    /// As for [`Self::consult_str`].
    pub fn consult_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.consult_files([path])
    }

    /// Loads files as one program: assertions and initialization goals may refer to any of them.
    ///
    /// # Errors
    ///
    /// As for [`Self::consult_str`].
    pub fn consult_files(
        &mut self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), Error> {
        self.load(|loader| {
            paths.into_iter().try_for_each(|path| {
                loader.bring_in_file(path.as_ref(), Request::Consult, Module::USER, None)
            })
        })
    }

    fn load(&mut self, load: impl FnOnce(&mut Loader) -> Outcome<()>) -> Result<(), Error> {
        self.machine.interrupt.store(false, Ordering::Relaxed);
        let outcome = load::load(&mut self.machine, load);
        let flushed = self.machine.flush_output();
        match outcome.and_then(|errors| flushed.map(|()| errors)) {
            Ok(errors) if errors.is_empty() => Ok(()),
            Ok(errors) => Err(Error::Source(errors)),
            Err(exception) => Err(Error::from_exception(&mut self.machine, exception)),
        }
    }

    /// Starts a query. Its full stop may be left out.
    ///
    /// # Errors
    ///
    /// [`Error::Source`] if the goal has a syntax error. Errors in running it come from the iterator.
    ///
    /// ```
    /// let mut engine = logic_engine::Engine::new();
    /// let squares = engine.query("between(1, inf, N), Square is N * N")?;
    /// let third = squares.skip(2).next().unwrap()?;
    /// assert_eq!(third.to_string(), "N = 3, Square = 9");
    /// # Ok::<(), logic_engine::Error>(())
    /// ```
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Error> {
        self.query_with(goal, &[])
    }

    /// Starts a query with some of its variables bound to terms. Data passed so needs no quoting.
    ///
    /// # Errors
    ///
    /// As for [`Self::query`], and if the goal has no variable of a name that is given.
    ///
    /// ```
    /// # use logic_engine::{Engine, Term};
    /// let mut engine = Engine::new();
    /// let name = Term::atom("it's. (fine");
    /// let mut solutions = engine.query_with("atom_length(Name, N)", &[("Name", name)])?;
    /// assert_eq!(solutions.next().unwrap()?["N"], Term::Int(11));
    /// # Ok::<(), logic_engine::Error>(())
    /// ```
    pub fn query_with(
        &mut self,
        goal: &str,
        bindings: &[(&str, Term)],
    ) -> Result<Solutions<'_>, Error> {
        Solutions::open(&mut self.machine, |machine| {
            read_goal(machine, goal, bindings)
        })
    }

    /// The first solution of a query, or `None` if it fails.
    ///
    /// # Errors
    ///
    /// A syntax error in the goal, or whatever stops it from running to its end.
    pub fn once(&mut self, goal: &str) -> Result<Option<Solution>, Error> {
        self.query(goal)?.next().transpose()
    }

    /// From now on, collects what the program writes on its standard output.
    ///
    /// ```
    /// let mut engine = logic_engine::Engine::new();
    /// let output = engine.capture_output();
    /// engine.once(r#"format("~w and ~q", ['A b', 'A b'])"#)?;
    /// assert_eq!(output.take(), "A b and 'A b'");
    /// # Ok::<(), logic_engine::Error>(())
    /// ```
    pub fn capture_output(&mut self) -> Capture {
        self.capture(Stream::Output)
    }

    /// From now on, collects the engine's warnings and what the program writes on `user_error`.
    pub fn capture_warnings(&mut self) -> Capture {
        self.capture(Stream::Error)
    }

    fn capture(&mut self, stream: Stream) -> Capture {
        let capture = Capture::new();
        self.machine
            .host
            .output
            .redirect(stream, Sink::capture(&capture));
        capture
    }

    /// Sends the program's standard output to `writer`, which is flushed after each solution.
    pub fn set_output(&mut self, writer: impl Write + 'static) {
        self.machine
            .host
            .output
            .redirect(Stream::Output, Sink::writer(writer));
    }

    /// Makes `read/1`, `get_char/1` and their kin read from `reader`.
    pub fn set_input(&mut self, reader: impl BufRead + 'static) {
        self.machine.host.input = Input::from(reader);
    }

    /// Sets how many bytes the engine may use: 1 GiB at first. A query that needs more gets a
    /// `resource_error`, which the program can catch.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.machine.limits.memory = bytes;
    }

    /// Sets how many calls each query or directive may make. At first there is no limit.
    /// The program cannot catch this one. Backtracking through 256 disjunctions with no call in
    /// between counts as a call.
    ///
    /// ```
    /// # use logic_engine::{Engine, Error};
    /// let mut engine = Engine::new();
    /// engine.set_step_limit(Some(10_000));
    /// assert!(matches!(engine.once("repeat, fail"), Err(Error::StepLimit)));
    /// ```
    pub fn set_step_limit(&mut self, steps: Option<u64>) {
        self.machine.limits.steps = steps;
    }

    /// Collects garbage each time this many heap cells have been used, or with `None`, as at
    /// first, when the engine sees fit.
    pub fn set_gc_threshold(&mut self, cells: Option<usize>) {
        self.machine.limits.gc_threshold = cells;
    }

    /// A handle with which another thread can stop this engine's running query.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.machine.interrupt.clone())
    }
}

fn read_goal(machine: &mut Machine, text: &str, bindings: &[(&str, Term)]) -> Result<Goal, Error> {
    let source = Source::new("<goal>", text);
    let refuse = |diagnostic| Error::Source(vec![diagnostic]);
    let read = Reader::single_term(machine.reading(), source.text());
    let read = read.map_err(|error| refuse(Diagnostic::syntax(&source, &error)))?;
    let mut term_variables = HashMap::new();
    for (name, term) in bindings {
        let variable = read
            .variables
            .iter()
            .find(|variable| variable.name == *name);
        let Some(variable) = variable.filter(|it| machine.heap.deref(it.cell) == it.cell) else {
            let message = format!("the goal has no unbound variable {name}");
            return Err(refuse(Diagnostic::error(
                &source.locate(read.offset),
                message,
            )));
        };
        let value = machine.import(term, &mut term_variables);
        let value = value.map_err(|exception| Error::from_exception(machine, exception))?;
        machine.heap.bind(variable.cell, value);
    }
    let wanted = read
        .variables
        .into_iter()
        .filter(|variable| !variable.name.starts_with('_'));
    Ok((
        read.term,
        wanted
            .map(|variable| (variable.name, variable.cell))
            .collect(),
    ))
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

/// Stops an engine's running query from any thread. See [`Engine::interrupter`].
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the running query end with [`Error::Interrupted`]. A later query is not affected.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
