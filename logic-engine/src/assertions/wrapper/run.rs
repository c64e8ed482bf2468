//! What the machine's two check instructions do.
//!
//! The status that a call keeps for its exit is an integer that names a decision tree, or a
//! structure with the guards that held and what each Rust contract kept.

use std::ops::Range;
use std::rc::Rc;

use contracts_runtime::Kind;

use super::decision::{End, Step};
use super::plan::{Plan, Status, Test};
use super::report::report;
use crate::assertions::check::{decide, glance};
use crate::assertions::terms::prove;
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Tag, View};

/// Where the arguments of a goal are.
#[derive(Clone, Copy)]
enum Arguments {
    Registers,
    /// On the stack, from this position on.
    Frame(usize),
}

impl Arguments {
    #[inline(always)]
    fn get(self, machine: &Machine, index: usize) -> Cell {
        machine.heap.deref(match self {
            Self::Registers => machine.registers[index],
            Self::Frame(start) => machine.stack[start + index],
        })
    }

    fn all(self, machine: &Machine, plan: &Plan) -> Vec<Cell> {
        (0..plan.predicate.arity())
            .map(|index| self.get(machine, index))
            .collect()
    }
}

/// Checks a call, and gives a status if its solutions are to be checked.
#[inline(always)]
pub(crate) fn check_calls(machine: &mut Machine, wrapper: u32) -> Outcome<Option<Cell>> {
    if machine.checks.in_property {
        return Ok(None);
    }
    let entry = machine.checks.wrappers[wrapper as usize].entry;
    match follow(machine, entry, Arguments::Registers)? {
        End::DONE => Ok(None),
        End::ASK_PLAN => enter_by_plan(machine, wrapper),
        end => Ok(Some(Cell::index(end.exit() as usize))),
    }
}

/// Checks a solution of the call whose arguments are at `args` on the stack.
#[inline(always)]
pub(crate) fn check_success(
    machine: &mut Machine,
    wrapper: u32,
    status: Cell,
    args: Range<usize>,
) -> Outcome<()> {
    let args = Arguments::Frame(args.start);
    if status.is(Tag::Int) && follow(machine, status.address() as u32, args)? == End::DONE {
        return Ok(());
    }
    exit_by_plan(machine, wrapper, status, args)
}

/// Follows a decision tree from its first run.
#[inline(always)]
fn follow(machine: &mut Machine, mut run: u32, args: Arguments) -> Outcome<End> {
    let mut next = 0;
    loop {
        let current = &machine.checks.decisions.runs[run as usize];
        let Some(&Step {
            ref probe,
            otherwise,
        }) = current.steps.get(next)
        else {
            return Ok(current.end);
        };
        let term = args.get(machine, probe.argument as usize);
        let passes = match glance(machine, probe, term) {
            Some((passes, is_hit)) => {
                machine.checks.cache.quick_hits += u64::from(is_hit);
                passes
            }
            None => decide(machine, term, probe.state)?,
        };
        (run, next) = if passes {
            (run, next + 1)
        } else {
            (otherwise, 0)
        };
    }
}

/// The tests of one entry or one exit, each made at most once.
pub(super) struct Verdicts<'a> {
    pub plan: &'a Plan,
    pub args: Vec<Cell>,
    pub known: Vec<Option<bool>>,
}

impl<'a> Verdicts<'a> {
    fn new(machine: &Machine, plan: &'a Plan, args: Arguments) -> Self {
        Self {
            plan,
            args: args.all(machine, plan),
            known: vec![None; plan.tests.len()],
        }
    }

    fn test(&mut self, machine: &mut Machine, test: usize) -> Outcome {
        if let Some(verdict) = self.known[test] {
            return Ok(verdict);
        }
        let verdict = match &self.plan.tests[test] {
            &Test::Type(argument, state) => decide(machine, self.args[argument], state)?,
            Test::Goal(goal) => prove(machine, goal, &self.args)?,
        };
        self.known[test] = Some(verdict);
        Ok(verdict)
    }
}

#[inline(never)]
fn enter_by_plan(machine: &mut Machine, wrapper: u32) -> Outcome<Option<Cell>> {
    let plan = Rc::clone(&machine.checks.wrappers[wrapper as usize].plan);
    let mut verdicts = Verdicts::new(machine, &plan, Arguments::Registers);
    let (is_admitted, mut status) = plan.enter(|test| verdicts.test(machine, test))?;
    if !is_admitted {
        let broken = plan.cases.iter().filter(|case| case.source.admits_calls);
        report(machine, Kind::Calls, &verdicts, broken)?;
    }
    let mut needs_exit = !status.is_empty();
    status.0.resize(Status::words_for(plan.guards), 0);
    let mut kept: Vec<_> = status
        .0
        .iter()
        .map(|&word| Cell::index(word as usize))
        .collect();
    for contract in &plan.contracts {
        let term = contract.calls(machine, &verdicts.args)?;
        needs_exit |= term.is_some();
        kept.push(machine.heap.compound(Atom::TRUE, term.as_slice()));
    }
    Ok(needs_exit.then(|| machine.heap.compound(Atom::TRUE, &kept)))
}

#[inline(never)]
fn exit_by_plan(machine: &mut Machine, wrapper: u32, status: Cell, args: Arguments) -> Outcome<()> {
    let plan = Rc::clone(&machine.checks.wrappers[wrapper as usize].plan);
    let (status, kept) = match machine.heap.view(status) {
        View::Compound(status) => {
            let (words, kept) = machine
                .heap
                .args(status)
                .split_at(Status::words_for(plan.guards));
            (
                Status(words.iter().map(|word| word.address() as u32).collect()),
                kept.to_vec(),
            )
        }
        _ => (
            machine.checks.decisions.status_of(status.address() as u32),
            Vec::new(),
        ),
    };
    let mut verdicts = Verdicts::new(machine, &plan, args);
    let mut broken = Vec::new();
    for case in plan.due(&status) {
        if !case
            .post
            .holds(&mut |&(test, _)| verdicts.test(machine, test))?
        {
            broken.push(case);
        }
    }
    if !broken.is_empty() {
        report(machine, Kind::Success, &verdicts, broken)?;
    }
    for (contract, kept) in plan.contracts.iter().zip(kept) {
        if let Some([kept]) = machine.heap.match_args(kept, Atom::TRUE) {
            contract.success(machine, &verdicts.args, kept)?;
        }
    }
    Ok(())
}
