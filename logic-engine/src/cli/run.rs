//! `run` and `expand`, and how a command's outcome becomes its exit status.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use super::Options;
use crate::api::Engine;
use crate::assertions;
use crate::database::{Meaning, Module, Name};
use crate::error::Error;
use crate::host::Stream;
use crate::load::LoadState;
use crate::syntax::Diagnostic;

pub(super) const SUCCEEDED: u8 = 0;
pub(super) const FAILED: u8 = 1;
pub(super) const ERROR: u8 = 2;
const VIOLATION: u8 = 3;

/// Runs a command on a new engine, and reports how it ended.
pub(super) fn with_engine(
    options: &Options,
    command: impl FnOnce(&mut Engine) -> Result<u8, Error>,
) -> ExitCode {
    let mut engine = options.engine();
    let start = Instant::now();
    let outcome = command(&mut engine);
    let elapsed = start.elapsed();
    let is_chosen_by_program = matches!(outcome, Err(Error::Halted(status)) if status != 0);
    let status = outcome.unwrap_or_else(|error| report(&mut engine, &error));
    let has_recorded = report_recorded(&mut engine);
    if options.stats {
        let (stats, (proved, literals)) =
            (engine.stats(), assertions::count_proved(&engine.machine));
        engine.machine.warn(format_args!(
            "time: {:.3} s\nchecks: {stats}\nproofs: {proved} of {literals} literals",
            elapsed.as_secs_f64()
        ));
    }
    ExitCode::from(if has_recorded && !is_chosen_by_program {
        VIOLATION
    } else {
        status
    })
}

/// Prints an error, and gives the exit status for it.
pub(super) fn report(engine: &mut Engine, error: &Error) -> u8 {
    let (label, status) = match error {
        // The system keeps only the low byte of a status.
        Error::Halted(status) => return *status as u8,
        Error::Source(errors) if errors.iter().any(Diagnostic::is_violation) => ("", VIOLATION),
        Error::Source(_) => ("", ERROR),
        Error::Violation(_) => ("error: ", VIOLATION),
        _ => ("error: ", ERROR),
    };
    engine.machine.warn(format_args!("{label}{error}"));
    status
}

fn report_recorded(engine: &mut Engine) -> bool {
    let count = engine.violation_count();
    let violations = engine.take_violations();
    for violation in &violations {
        engine.machine.warn(format_args!("recorded: {violation}"));
    }
    if let unlisted @ 1.. = count - violations.len() as u64 {
        engine
            .machine
            .warn(format_args!("recorded: {unlisted} more violations"));
    }
    count > 0
}

pub(super) fn run(engine: &mut Engine, files: &[PathBuf], goal: Option<&str>) -> Result<u8, Error> {
    engine.consult_files(files)?;
    if goal.is_none() {
        // `:- initialization(main).` has run it, and once is what such a program means.
        if let Some(succeeded) = engine.machine.attachment::<LoadState>().main_outcome {
            return Ok(if succeeded { SUCCEEDED } else { FAILED });
        }
        let main = Name::new(Module::USER, engine.machine.functor("main", 0));
        if matches!(engine.machine.database.resolve(main), Meaning::Unknown) {
            engine
                .machine
                .warn("error: the program does not define main/0: name another goal with -g GOAL");
            return Ok(ERROR);
        }
    }
    let goal = goal.unwrap_or("main");
    if engine.query(goal)?.advance()? {
        return Ok(SUCCEEDED);
    }
    engine
        .machine
        .warn(format_args!("warning: the goal `{goal}` failed"));
    Ok(FAILED)
}

pub(super) fn expand(engine: &mut Engine, files: &[PathBuf]) -> Result<u8, Error> {
    engine.machine.attachment::<LoadState>().declarations_only = true;
    engine.consult_files(files)?;
    let machine = &mut *engine.machine;
    let wrappers = assertions::expand(machine);
    let written = machine
        .write_text(Stream::Output, &wrappers)
        .and_then(|()| machine.flush_output());
    written
        .map(|()| SUCCEEDED)
        .map_err(|exception| Error::from_exception(machine, exception))
}
