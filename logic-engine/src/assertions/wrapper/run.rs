//! What the machine's two check instructions do.
//!
//! The status that a call keeps for its exit is an integer that names a decision tree, or a
//! structure with the guards that held and what each Rust contract kept.

use std::ops::Range;
use std::rc::Rc;

use contracts_runtime::Kind;

use super::decision::{End, Run};
use super::plan::{Plan, Status, Test};
use super::report::report;
use crate::assertions::Checks;
use crate::assertions::automaton::Probe;
use crate::assertions::check::{Row, decide, glance};
use crate::assertions::terms::prove;
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Heap, Tag, View};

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
    let Machine {
        heap,
        checks,
        registers,
        ..
    } = machine;
    let argument = |_: &Heap, probe: &Probe| registers[usize::from(probe.argument as u16)];
    match follow_at_a_glance(heap, checks, wrapper, argument) {
        Ok(End::DONE) => Ok(None),
        Ok(end) if end != End::ASK_PLAN => Ok(Some(end.status())),
        reached => finish_entry(machine, wrapper, reached),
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
    let Machine {
        heap,
        checks,
        stack,
        ..
    } = machine;
    let argument = |_: &Heap, probe: &Probe| stack[args.start + probe.argument as usize];
    let reached = match status.is(Tag::Int) {
        true => follow_at_a_glance(heap, checks, status.address() as u32, argument),
        false => Ok(End::ASK_PLAN),
    };
    match reached {
        Ok(End::DONE) => Ok(()),
        _ => finish_exit(
            machine,
            wrapper,
            status,
            Arguments::Frame(args.start),
            reached,
        ),
    }
}

/// The end of a decision tree, or the run and the probe in it from which to go on.
type Reached = Result<End, (u32, u32)>;

#[inline(always)]
fn follow_at_a_glance(
    heap: &mut Heap,
    checks: &Checks,
    mut run: u32,
    argument: impl Fn(&Heap, &Probe) -> Cell + Copy,
) -> Reached {
    if !checks.may_glance {
        return Err((run, 0));
    }
    loop {
        let Run {
            probes,
            otherwise,
            end,
        } = &checks.decisions.runs[run as usize];
        match glance(heap, checks, probes, 0, argument) {
            Row::Passed => return Ok(*end),
            Row::Failed(position) => run = otherwise[position],
            Row::Undecided(position) => return Err((run, position as u32)),
        }
    }
}

/// Follows the rest of a decision tree.
#[inline(always)]
fn follow(machine: &mut Machine, reached: Reached, args: Arguments) -> Outcome<End> {
    let (mut run, mut next) = match reached {
        Ok(end) => return Ok(end),
        Err((run, next)) => (run, next as usize),
    };
    loop {
        let current = &machine.checks.decisions.runs[run as usize];
        let Some(probe) = current.probes.get(next) else {
            return Ok(current.end);
        };
        let (term, otherwise) = (
            args.get(machine, probe.argument as usize),
            current.otherwise[next],
        );
        let passes = probe.usual.has(term)
            || match probe.verdict_on_top(term) {
                Some(verdict) => verdict,
                None => decide(machine, term, probe.state)?,
            };
        (run, next) = if passes {
            (run, next + 1)
        } else {
            (otherwise, 0)
        };
    }
}

#[inline(never)]
fn finish_entry(machine: &mut Machine, wrapper: u32, reached: Reached) -> Outcome<Option<Cell>> {
    if machine.checks.in_property {
        return Ok(None);
    }
    match follow(machine, reached, Arguments::Registers)? {
        End::DONE => Ok(None),
        End::ASK_PLAN => enter_by_plan(machine, wrapper),
        end => Ok(Some(end.status())),
    }
}

#[inline(never)]
fn finish_exit(
    machine: &mut Machine,
    wrapper: u32,
    status: Cell,
    args: Arguments,
    reached: Reached,
) -> Outcome<()> {
    match follow(machine, reached, args)? {
        End::DONE => Ok(()),
        _ => exit_by_plan(machine, wrapper, status, args),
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
    for contract in &plan.contracts {
        let term = contract.calls(machine, &verdicts.args)?;
        needs_exit |= term.is_some();
        kept.push(machine.heap.compound(Atom::TRUE, term.as_slice()));
    }
    Ok(needs_exit.then(|| machine.heap.compound(Atom::TRUE, &kept)))
}

#[inline(never)]
fn exit_by_plan(machine: &mut Machine, wrapper: u32, status: Cell, args: Arguments) -> Outcome<()> {
    let plan = Rc::clone(machine.checks.decisions.plan(wrapper));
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
