//! `test`: runs a program's `:- test` assertions.

use std::path::PathBuf;

use super::run::{ERROR, FAILED, SUCCEEDED, report};
use crate::api::Engine;
use crate::assertions::{UnitTest, unit_tests};
use crate::database::{Meaning, Name};
use crate::error::Error;
use crate::host::{Capture, Sink, Stream};
use crate::load::LoadState;
use crate::machine::checks::{prove, unifies};
use crate::machine::{Exception, Machine, Outcome, Query};
use crate::syntax::{Diagnostic, WriteOptions};
use crate::term::{Cell, Functor, Term, parts, variables};
use crate::wrapper::{Event, show};

/// The properties that let a test's goal fail.
const MAY_FAIL: [&str; 3] = ["fails", "semidet", "nondet"];

/// Why a test did not pass.
type Fault = Option<String>;

pub(super) fn test(engine: &mut Engine, files: &[PathBuf], keeps_going: bool) -> Result<u8, Error> {
    let state = engine.machine.attachment::<LoadState>();
    (state.skips_main, state.keeps_going) = (true, keeps_going);
    let load_status = match engine.consult_files(files) {
        Ok(()) => None,
        Err(Error::Halted(_)) => {
            engine
                .machine
                .warn("error: the program halted before its tests were run");
            return Ok(ERROR);
        }
        Err(errors @ Error::Source(_)) if engine.machine.attachment::<LoadState>().keeps_going => {
            Some(report(engine, &errors))
        }
        Err(error) => return Err(error),
    };
    let machine = &mut *engine.machine;
    let status = run_all(machine).map_err(|exception| Error::from_exception(machine, exception))?;
    Ok(load_status.unwrap_or(status))
}

fn run_all(machine: &mut Machine) -> Outcome<u8> {
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for test in &unit_tests(machine) {
        let (verdict, count, reason) = match uncheckable(machine, test) {
            reason @ Some(_) => ("skipped", &mut skipped, reason),
            None => match machine.scoped(|machine| Trial::run(machine, test)) {
                None => ("passed", &mut passed, None),
                fault => ("FAILED", &mut failed, fault),
            },
        };
        *count += 1;
        let (file, line) = (&test.location.file, test.location.line);
        let mut text = format!(
            "{verdict} {file}:{line}: {}",
            machine.predicate_name(test.predicate)
        );
        text.extend(test.comment.iter().map(|comment| format!(" {comment:?}")));
        text.extend(reason.map(|reason| format!(": {}", reason.replace('\n', "\n    "))));
        // The test may have left a line of its own unfinished.
        let start = if machine.host.output.column(Stream::Output) > 0 {
            "\n"
        } else {
            ""
        };
        machine.write_text(Stream::Output, &format!("{start}{text}\n"))?;
        machine.flush_output()?;
    }
    let mut counts = format!("{passed} passed, {failed} failed");
    counts.extend((skipped > 0).then(|| format!(", {skipped} skipped")));
    machine.write_text(Stream::Output, &(counts + "\n"))?;
    machine.flush_output()?;
    Ok(if failed == 0 { SUCCEEDED } else { FAILED })
}

/// Why a test can have no verdict, if it cannot.
fn uncheckable(machine: &mut Machine, test: &UnitTest) -> Option<String> {
    if let Some((name, _)) = test.unchecked.first().map(parts) {
        return Some(format!("the property `{name}` cannot be checked"));
    }
    let mut pending: Vec<_> = test.post.iter().rev().collect();
    while let Some(literal) = pending.pop() {
        let (property, more) = match parts(literal) {
            ("," | ";", [left, right]) => {
                pending.extend([right, left]);
                continue;
            }
            ("call", [property, more @ ..]) => (property, more.len()),
            _ => (literal, 0),
        };
        let arity = property.args().len() + more;
        let Some(name) = property.name().filter(|_| arity <= Functor::MAX_ARITY) else {
            continue;
        };
        let meant = Name::new(test.module, machine.functor(name, arity));
        if matches!(machine.database.resolve(meant), Meaning::Unknown) {
            return Some(format!("the property `{name}/{arity}` is unknown"));
        }
    }
    None
}

fn described(machine: &mut Machine, stop: Exception) -> Fault {
    Some(Error::from_exception(machine, stop).to_string())
}

struct Trial<'a> {
    test: &'a UnitTest,
    args: Vec<Cell>,
}

impl<'a> Trial<'a> {
    /// The order is Ciao's: the Pre, the set-up, the goal, and the clean-up whatever came of those two.
    fn run(machine: &mut Machine, test: &'a UnitTest) -> Fault {
        let args = (0..test.variables).map(|_| machine.heap.var()).collect();
        let trial = Self { test, args };
        if let fault @ Some(_) = trial.step(machine, "what follows `:`", &test.pre) {
            return fault;
        }
        let mut setups = trial.commands("setup");
        let fault = setups.find_map(|goal| trial.step(machine, "its set-up", goal));
        let fault = fault.or_else(|| {
            trial
                .call(machine)
                .unwrap_or_else(|stop| described(machine, stop))
        });
        for goal in trial.commands("cleanup") {
            if let Some(fault) = trial.step(machine, "the test's clean-up", goal) {
                machine.warn(Diagnostic::warning(&test.location, fault));
            }
        }
        fault
    }

    /// The argument of each command of this name.
    fn commands(&self, name: &str) -> impl Iterator<Item = &'a Term> {
        let named = (self.test.commands.iter()).filter(move |it| it.name() == Some(name));
        named.flat_map(Term::args)
    }

    fn build(&self, machine: &mut Machine, term: &Term) -> Outcome<Cell> {
        machine.import(term, &mut self.args.iter().copied().enumerate().collect())
    }

    /// Runs a goal that is not the one under test, and keeps its bindings.
    fn step(&self, machine: &mut Machine, what: &str, goal: &Term) -> Fault {
        let goal = self.build(machine, &machine.in_module(self.test.module, goal.clone()));
        match goal.and_then(|goal| machine.once(goal)) {
            Ok(true) => None,
            Ok(false) => Some(format!("{what} has no solution")),
            Err(stop) => described(machine, stop).map(|error| format!("in {what}: {error}")),
        }
    }

    fn call(&self, machine: &mut Machine) -> Outcome<Fault> {
        let goal = self.build(machine, &self.test.goal)?;
        let goal = machine.qualified(self.test.module, goal);
        let mut query = machine.open_query(goal);
        let fault = self.solutions(machine, &mut query);
        machine.close_query(query);
        fault
    }

    /// The next solution, and how what was written on the way differs from what is stated.
    fn next(
        &self,
        machine: &mut Machine,
        query: &mut Query,
        is_first: bool,
    ) -> Outcome<(Outcome, Fault)> {
        let mut captured = Vec::new();
        for stream in [Stream::Output, Stream::Error] {
            if self.commands(stream.alias()).next().is_some() {
                let capture = Capture::new();
                let earlier = machine
                    .host
                    .output
                    .redirect(stream, Sink::capture(&capture));
                captured.push((stream, capture, earlier));
            }
        }
        let outcome = machine.next_solution(query);
        let mut texts = Vec::new();
        for (stream, capture, earlier) in captured {
            machine.host.output.redirect(stream, earlier);
            texts.push((stream, capture.take()));
        }
        let mut fault = None;
        for (stream, text) in texts {
            machine.write_text(stream, &text)?;
            // Finding that there is no further solution need not write it all again.
            let is_due = is_first || matches!(outcome, Ok(true)) || !text.is_empty();
            for stated in self.commands(stream.alias()).filter(|_| is_due) {
                let stated = self.build(machine, stated)?;
                let stated = machine.expect_text(stated)?;
                let name = stream.alias();
                fault = fault.or((stated != text)
                    .then(|| format!("`{name}({stated:?})` does not hold: it wrote {text:?}")));
            }
        }
        Ok((outcome, fault))
    }

    fn solutions(&self, machine: &mut Machine, query: &mut Query) -> Outcome<Fault> {
        for solutions in 0..self.test.most_solutions {
            let (outcome, miswritten) = self.next(machine, query, solutions == 0)?;
            match outcome {
                Ok(true) => {}
                Ok(false) => {
                    let is_unexpected = solutions == 0 && !self.states(&MAY_FAIL);
                    let fault = self.broken(machine, Event::Failure { solutions }, None);
                    return Ok(fault
                        .or(is_unexpected.then(|| "it failed".to_owned()))
                        .or(miswritten));
                }
                Err(Exception::Ball(ball)) if self.states(&["exception"]) => {
                    let ball = machine.heap.load(&ball);
                    return Ok(self
                        .broken(machine, Event::Exception, Some(ball))
                        .or(miswritten));
                }
                Err(stop) => return Err(stop),
            }
            let event = Event::Solution {
                number: solutions + 1,
                leaves_choices: machine.has_alternatives(query),
            };
            if let fault @ Some(_) = self.broken(machine, event, None).or(miswritten) {
                return Ok(fault);
            }
            if let fault @ Some(_) = self.unmet(machine)? {
                return Ok(fault);
            }
        }
        Ok(None)
    }

    fn states(&self, names: &[&str]) -> bool {
        let mut stated = self.test.comp.iter().filter_map(|it| it.term.name());
        stated.any(|name| names.contains(&name))
    }

    fn broken(&self, machine: &mut Machine, event: Event, ball: Option<Cell>) -> Fault {
        self.test.comp.iter().find_map(|property| {
            let is_ball =
                |it: &Term| ball.is_some_and(|ball| unifies(machine, it, &self.args, ball));
            let how = property.broken_by(event, is_ball)?;
            let ball = ball.map(|it| format!(", {}", machine.format(it, &WriteOptions::brief())));
            let property = show(&property.term, &self.test.names);
            Some(format!(
                "`{property}` does not hold: {how}{}",
                ball.unwrap_or_default()
            ))
        })
    }

    /// The first part of the Post that does not hold of the present solution.
    fn unmet(&self, machine: &mut Machine) -> Outcome<Fault> {
        let UnitTest { module, names, .. } = self.test;
        for part in &self.test.post {
            if prove(
                machine,
                &machine.in_module(*module, part.clone()),
                &self.args,
            )? {
                continue;
            }
            let mut shown = variables(part);
            shown.sort_unstable();
            shown.dedup();
            let values = shown.into_iter().filter_map(|variable| {
                let value = machine.format(*self.args.get(variable)?, &WriteOptions::brief());
                Some(format!(", {} = {value}", names.get(&variable)?))
            });
            let values: String = values.collect();
            return Ok(Some(format!(
                "`{}` does not hold{values}",
                show(part, names)
            )));
        }
        Ok(None)
    }
}
