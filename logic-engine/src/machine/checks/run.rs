//! The machine's two check instructions in full.
//!
//! The status that a call keeps for its exit is a [`Ticket`] for a decision tree, or a
//! structure with the guards that held and what each Rust contract kept.

use std::rc::Rc;

use contracts_runtime::Kind;

use super::Contract;
use super::glance::glance;
use super::property::prove;
use super::report::report;
use super::walk::decide;
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell};
use crate::wrapper::{End, Plan, Status, Test, Ticket};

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

/// A probe in a decision tree.
#[derive(Clone, Copy)]
pub(super) struct Resume {
    pub run: u32,
    pub position: usize,
}

#[inline(never)]
pub(super) fn finish_entry(
    machine: &mut Machine,
    wrapper: u32,
    from: Resume,
) -> Outcome<Option<Cell>> {
    if machine.checks.in_property {
        return Ok(None);
    }
    match follow(machine, from, Arguments::Registers)? {
        End::Done => Ok(None),
        End::Exit(ticket) => Ok(Some(ticket.status())),
        End::AskPlan => enter_by_plan(machine, wrapper),
    }
}

#[inline(never)]
pub(super) fn finish_exit(machine: &mut Machine, wrapper: u32, frame: usize) -> Outcome<()> {
    let (status, args) = (machine.stack[frame], Arguments::Frame(frame + 1));
    if let Some(ticket) = Ticket::of(status)
        && follow(
            machine,
            Resume {
                run: ticket.run(),
                position: 0,
            },
            args,
        )? == End::Done
    {
        return Ok(());
    }
    exit_by_plan(machine, wrapper, status, args)
}

/// Follows a decision tree to its end.
#[inline(always)]
fn follow(machine: &mut Machine, from: Resume, args: Arguments) -> Outcome<End> {
    let Resume {
        mut run,
        mut position,
    } = from;
    loop {
        let Some(probe) = machine.checks.decisions.runs[run as usize]
            .probes
            .get(position)
        else {
            return Ok(machine.checks.decisions.runs[run as usize].end);
        };
        let mut term = args.get(machine, probe.argument as usize);
        let Machine { heap, checks, .. } = machine;
        let current = &checks.decisions.runs[run as usize];
        let (probe, otherwise) = (&current.probes[position], current.otherwise[position]);
        let passes = match probe.verdict_on_top(term) {
            Some(verdict) => verdict,
            None if checks.may_glance && glance(heap, checks, probe, &mut term) => true,
            None if checks.may_glance
                && checks.automaton.lacks_functor(probe.state, heap, term) =>
            {
                checks.cache.glances.count_miss();
                false
            }
            None => {
                let state = probe.state;
                decide(machine, term, state)?
            }
        };
        (run, position) = if passes {
            (run, position + 1)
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

fn contracts(machine: &Machine, plan: &Plan) -> Vec<Rc<dyn Contract>> {
    match plan.contracts {
        0 => Vec::new(),
        count => machine.checks.contracts[&plan.predicate][..count].to_vec(),
    }
}

#[inline(never)]
fn enter_by_plan(machine: &mut Machine, wrapper: u32) -> Outcome<Option<Cell>> {
    let plan = Rc::clone(machine.checks.decisions.plan(wrapper));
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
    for contract in contracts(machine, &plan) {
        let term = contract.calls(machine, &verdicts.args)?;
        needs_exit |= term.is_some();
        kept.push(machine.heap.compound(Atom::TRUE, term.as_slice()));
    }
    Ok(needs_exit.then(|| machine.heap.compound(Atom::TRUE, &kept)))
}

#[inline(never)]
fn exit_by_plan(machine: &mut Machine, wrapper: u32, status: Cell, args: Arguments) -> Outcome<()> {
    let plan = Rc::clone(machine.checks.decisions.plan(wrapper));
    let (status, kept) = match Ticket::of(status) {
        Some(ticket) => (machine.checks.decisions.status_of(ticket.run()), Vec::new()),
        None => {
            let parts = machine
                .heap
                .callable(status)
                .map_or(&[][..], |(_, parts)| parts);
            let (words, kept) = parts.split_at(Status::words_for(plan.guards));
            (
                Status(words.iter().map(|word| word.address() as u32).collect()),
                kept.to_vec(),
            )
        }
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
    for (contract, kept) in contracts(machine, &plan).iter().zip(kept) {
        if let Some([kept]) = machine.heap.match_args(kept, Atom::TRUE) {
            contract.success(machine, &verdicts.args, kept)?;
        }
    }
    Ok(())
}
