//! The interactive top level.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use signal_hook::consts::SIGINT;

use super::run::{SUCCEEDED, report};
use super::terminal::Terminal;
use crate::api::Engine;
use crate::error::Error;
use crate::host::Stream;
use crate::machine::{Machine, Outcome};
use crate::syntax::{WriteOptions, is_blank};
use crate::term::Cell;

const BANNER: &str = concat!(
    "logic-engine ",
    env!("CARGO_PKG_VERSION"),
    ". End a query with a full stop. `;` asks for another answer,\n",
    "Ctrl-C stops a query, and `halt.` or Ctrl-D leaves."
);

/// A longer value is cut short. `write/1` shows all of it.
const MAX_VALUE_LENGTH: usize = 10_000;

pub(super) fn repl(engine: &mut Engine, files: &[PathBuf]) -> Result<u8, Error> {
    let is_interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
    let terminal = is_interactive.then(Terminal::open).flatten();
    if let Some(terminal) = &terminal {
        engine.set_input(terminal.lines());
        engine.machine.host.input.echoes = true;
        engine.machine.warn(BANNER);
        if let Err(error) = signal_hook::flag::register(SIGINT, engine.machine.interrupt.clone()) {
            engine.machine.warn(format_args!(
                "warning: Ctrl-C will end the process: {error}"
            ));
        }
    }
    let loaded = engine.consult_files(files);
    carry_on(engine, loaded)?;
    while let Some(query) = read_query(&mut engine.machine, terminal.as_deref())? {
        let answered = answer(engine, &query, terminal.as_deref());
        carry_on(engine, answered)?;
    }
    Ok(SUCCEEDED)
}

/// Reports an error, unless it ends the session.
fn carry_on(engine: &mut Engine, outcome: Result<(), Error>) -> Result<(), Error> {
    if let Err(error) = &outcome
        && !matches!(error, Error::Halted(_))
    {
        on_machine(&mut engine.machine, |machine| start_line(machine, ""))?;
        if matches!(error, Error::Interrupted) {
            // The terminal has echoed `^C`.
            engine.machine.warn("");
        }
        report(engine, error);
        return Ok(());
    }
    outcome
}

fn on_machine<T>(
    machine: &mut Machine,
    work: impl FnOnce(&mut Machine) -> Outcome<T>,
) -> Result<T, Error> {
    work(machine).map_err(|exception| Error::from_exception(machine, exception))
}

/// `None` at the end of the input.
fn read_query(machine: &mut Machine, terminal: Option<&Terminal>) -> Result<Option<String>, Error> {
    loop {
        terminal.inspect(|terminal| terminal.expect_query());
        match on_machine(machine, Machine::next_clause_text) {
            Err(Error::Interrupted) => machine.host.input.discard(),
            Err(error) => return Err(error),
            Ok(text) if is_blank(&text) => return Ok(None),
            Ok(text) => {
                terminal.inspect(|terminal| terminal.remember(&text));
                let text = text.trim_start();
                return Ok(Some(text.strip_prefix("?-").unwrap_or(text).to_owned()));
            }
        }
    }
}

fn answer(engine: &mut Engine, query: &str, terminal: Option<&Terminal>) -> Result<(), Error> {
    let mut solutions = engine.query(query)?;
    loop {
        let found = solutions.advance()?;
        let may_have_more = solutions.may_have_more();
        let (machine, variables) = solutions.in_place();
        let text = if found {
            bindings(machine, variables)
        } else {
            "false".to_owned()
        };
        let goes_on = on_machine(machine, |machine| {
            start_line(machine, &text)?;
            let goes_on = may_have_more && wants_more(machine, terminal)?;
            machine.write_text(Stream::Output, if goes_on { " ;\n" } else { ".\n" })?;
            machine.flush_output().map(|()| goes_on)
        })?;
        if !goes_on {
            return Ok(());
        }
    }
}

/// Writes `text` on a line of its own, whatever the program has written.
fn start_line(machine: &mut Machine, text: &str) -> Outcome<()> {
    if machine.host.output.column(Stream::Output) > 0 {
        machine.write_text(Stream::Output, "\n")?;
    }
    machine.write_text(Stream::Output, text)?;
    machine.flush_output()
}

/// Without a terminal, a `;` that comes next in the input asks for more.
fn wants_more(machine: &mut Machine, terminal: Option<&Terminal>) -> Outcome {
    if let Some(terminal) = terminal {
        return Ok(terminal.wants_more());
    }
    while let Some(next) = machine
        .peek_char()?
        .filter(|&c| c.is_whitespace() || c == ';')
    {
        machine.next_char()?;
        if next == ';' {
            return Ok(true);
        }
    }
    Ok(false)
}

fn bindings(machine: &Machine, variables: &[(String, Cell)]) -> String {
    let mut options = WriteOptions {
        max_length: MAX_VALUE_LENGTH,
        ..WriteOptions::binding()
    };
    for (name, cell) in variables {
        let value = machine.heap.deref(*cell);
        if value.is_var() {
            options.var_names.insert(value.address(), name.clone());
        }
    }
    let lines: Vec<_> = (variables.iter())
        .map(|(name, cell)| (name, machine.format(*cell, &options)))
        .filter(|(name, value)| *name != value)
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    if lines.is_empty() {
        "true".to_owned()
    } else {
        lines.join(",\n")
    }
}
