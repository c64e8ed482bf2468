//! The machine's two check instructions in full.
//!
//! The status that a call keeps for its exit is an [`ExitKey`] for a decision tree, or else
//! what [`status`] builds.

use std::rc::Rc;

use super::glance::glance;
use super::report::{report_computation, report_conditions};
use super::verdicts::Verdicts;
use super::violation::{is_violation, proof_failure};
use super::walk::decide;
use super::{Contract, status};
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell};
use crate::wrapper::{Checking, End, Event, ExitKey, Plan, Proof, Side};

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
        End::Exit(exit_key) => Ok(Some(exit_key.status())),
        End::AskPlan => enter_by_plan(machine, wrapper),
    }
}

#[inline(never)]
pub(super) fn finish_exit(machine: &mut Machine, wrapper: u32, frame: usize) -> Outcome<()> {
    let (status, args) = (machine.stack[frame], Arguments::Frame(frame + 1));
    let run_of = |exit_key: ExitKey| &machine.checks.decisions.runs[exit_key.run() as usize];
    if ExitKey::of(status).is_some_and(|it| run_of(it).settled_in == Some(machine.database.epoch()))
    {
        return Ok(());
    }
    if let Some(exit_key) = ExitKey::of(status)
        && follow(
            machine,
            Resume {
                run: exit_key.run(),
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

fn contracts(machine: &Machine, plan: &Plan) -> Vec<Rc<dyn Contract>> {
    match plan.contracts {
        0 => Vec::new(),
        count => machine.checks.contracts[&plan.pred][..count].to_vec(),
    }
}

#[inline(never)]
fn enter_by_plan(machine: &mut Machine, wrapper: u32) -> Outcome<Option<Cell>> {
    let checking = Rc::clone(machine.checks.decisions.checking(wrapper));
    let Checking {
        plan,
        proof,
        audits,
        ..
    } = &*checking;
    let mut verdicts = Verdicts::new(
        &checking,
        Arguments::Registers.all(machine, plan),
        &proof.entry,
    );
    let (mut is_admitted, mut held) = plan.enter(proof, |test| verdicts.test(machine, test))?;
    // A report tells of the same tests as it would with nothing proved.
    if *audits || !is_admitted {
        (is_admitted, held) =
            plan.enter(&Proof::empty(plan), |test| verdicts.test(machine, test))?;
    }
    if !is_admitted && proof.is_admitted {
        return Err(proof_failure(machine, plan.predicate, &verdicts.args));
    }
    if !is_admitted {
        let broken = plan.cases.iter().filter(|case| case.source.admits_calls);
        report_conditions(machine, Side::Entry, &verdicts, broken.collect())?;
    }
    let (mut needs_exit, mut kept) = (!held.is_empty(), Vec::new());
    for contract in contracts(machine, plan) {
        let term = contract.calls(machine, &verdicts.args)?;
        needs_exit |= term.is_some();
        kept.push(machine.heap.compound(Atom::TRUE, term.as_slice()));
    }
    Ok(needs_exit.then(|| status::build(machine, plan, held, &kept)))
}

#[inline(never)]
fn exit_by_plan(machine: &mut Machine, wrapper: u32, status: Cell, args: Arguments) -> Outcome<()> {
    let checking = Rc::clone(machine.checks.decisions.checking(wrapper));
    let Checking {
        plan,
        proof,
        epoch,
        audits,
    } = &*checking;
    let (held, kept) = status::read(machine, plan, status);
    let is_current = *epoch == machine.database.epoch();
    let proved = if is_current || proof.outlasts_proofs {
        &proof.exit[..]
    } else {
        &[]
    };
    let mut verdicts = Verdicts::new(&checking, args.all(machine, plan), proved);
    if status::is_watched(machine, status) {
        let event = status::count_solution(machine, status);
        report_computation(machine, plan, &held, &verdicts.args, event, None)?;
    }
    let mut broken = Vec::new();
    for case in plan.due(&held) {
        let is_proved = proof.dropped[case.index] || is_current && proof.settled[case.index];
        let mut test = |&(test, _): &_| verdicts.test(machine, test);
        match is_proved && !audits || case.compat.holds(&mut test)? && case.post.holds(&mut test)? {
            true => {}
            false if is_proved => {
                return Err(proof_failure(machine, plan.predicate, &verdicts.args));
            }
            false => broken.push(case),
        }
    }
    if !broken.is_empty() {
        report_conditions(machine, Side::Exit, &verdicts, broken)?;
    }
    for (contract, kept) in contracts(machine, plan).iter().zip(kept) {
        if let Some([kept]) = machine.heap.match_args(kept, Atom::TRUE) {
            contract.success(machine, &verdicts.args, kept)?;
        }
    }
    Ok(())
}

/// Checks a watched call that has thrown `ball`, or has failed. Its status is at `frame`.
pub(crate) fn check_end(
    machine: &mut Machine,
    wrapper: u32,
    frame: usize,
    ball: Option<Cell>,
) -> Outcome<()> {
    let status = machine.stack[frame];
    let event = match ball {
        // It already tells what went wrong first.
        Some(ball) if is_violation(machine, ball) => return Ok(()),
        Some(_) => Event::Exception,
        None => Event::Failure {
            solutions: status::solutions(machine, status),
        },
    };
    let plan = Rc::clone(machine.checks.decisions.plan(wrapper));
    let (held, _) = status::read(machine, &plan, status);
    let args = Arguments::Frame(frame + 1).all(machine, &plan);
    report_computation(machine, &plan, &held, &args, event, ball)
}
