//! `test`: runs a program's `:- test` assertions.

use std::path::PathBuf;

use hashbrown::HashMap;

use super::run::{ERROR, FAILED, SUCCEEDED};
use crate::api::Engine;
use crate::assertions::{UnitTest, unit_tests};
use crate::error::Error;
use crate::host::Stream;
use crate::load::LoadState;
use crate::machine::checks::{prove, unifies};
use crate::machine::{Exception, Machine, Outcome, Query};
use crate::syntax::WriteOptions;
use crate::term::{Cell, Term, variables};
use crate::wrapper::{Event, show};

/// The properties that let a test's goal fail.
const MAY_FAIL: [&str; 3] = ["fails", "semidet", "nondet"];

/// Why a test did not pass.
type Fault = Option<String>;

pub(super) fn test(engine: &mut Engine, files: &[PathBuf]) -> Result<u8, Error> {
    engine.machine.attachment::<LoadState>().skips_main = true;
    match engine.consult_files(files) {
        Err(Error::Halted(_)) => {
            engine
                .machine
                .warn("error: the program halted before its tests were run");
            return Ok(ERROR);
        }
        loaded => loaded?,
    }
    let machine = &mut *engine.machine;
    run_all(machine).map_err(|exception| Error::from_exception(machine, exception))
}

fn run_all(machine: &mut Machine) -> Outcome<u8> {
    let (tests, mut failed) = (unit_tests(machine), 0);
    for test in &tests {
        let fault = machine.scoped(|machine| {
            run(machine, test)
                .unwrap_or_else(|stop| Some(Error::from_exception(machine, stop).to_string()))
        });
        failed += usize::from(fault.is_some());
        let (file, line) = (&test.location.file, test.location.line);
        let verdict = if fault.is_some() { "FAILED" } else { "passed" };
        let mut text = format!(
            "{verdict} {file}:{line}: {}",
            machine.predicate_name(test.predicate)
        );
        text.extend(test.comment.iter().map(|comment| format!(" {comment:?}")));
        text.extend(fault.map(|fault| format!(": {}", fault.replace('\n', "\n    "))));
        // The test may have left a line of its own unfinished.
        let start = if machine.host.output.column(Stream::Output) > 0 {
            "\n"
        } else {
            ""
        };
        machine.write_text(Stream::Output, &format!("{start}{text}\n"))?;
        machine.flush_output()?;
    }
    let count = format!("{} passed, {failed} failed\n", tests.len() - failed);
    machine.write_text(Stream::Output, &count)?;
    machine.flush_output()?;
    Ok(if failed == 0 { SUCCEEDED } else { FAILED })
}

fn run(machine: &mut Machine, test: &UnitTest) -> Outcome<Fault> {
    let args: Vec<Cell> = (0..test.variables).map(|_| machine.heap.var()).collect();
    let mut numbered: HashMap<_, _> = args.iter().copied().enumerate().collect();
    let setup = machine.import(&test.setup, &mut numbered)?;
    let goal = machine.import(&test.goal, &mut numbered)?;
    let [setup, goal] = [setup, goal].map(|it| machine.qualified(test.module, it));
    if !machine.once(setup)? {
        return Ok(Some("what follows `:` has no solution".to_owned()));
    }
    let (mut query, trial) = (machine.open_query(goal), Trial { test, args });
    let fault = trial.solutions(machine, &mut query);
    machine.close_query(query);
    fault
}

struct Trial<'a> {
    test: &'a UnitTest,
    args: Vec<Cell>,
}

impl Trial<'_> {
    fn solutions(&self, machine: &mut Machine, query: &mut Query) -> Outcome<Fault> {
        for solutions in 0..self.test.most_solutions {
            match machine.next_solution(query) {
                Ok(true) => {}
                Ok(false) => {
                    let is_unexpected = solutions == 0 && !self.states(&MAY_FAIL);
                    let fault = self.broken(machine, Event::Failure { solutions }, None);
                    return Ok(fault.or(is_unexpected.then(|| "it failed".to_owned())));
                }
                Err(Exception::Ball(ball)) if self.states(&["exception"]) => {
                    let ball = machine.heap.load(&ball);
                    return Ok(self.broken(machine, Event::Exception, Some(ball)));
                }
                Err(stop) => return Err(stop),
            }
            let event = Event::Solution {
                number: solutions + 1,
                leaves_choices: machine.has_alternatives(query),
            };
            if let fault @ Some(_) = self.broken(machine, event, None) {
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
