//! The usual course of the machine's two check instructions: the first run of a decision tree
//! passes at a glance. Anything else is left to [`run`](super::run).

use super::decision::{End, Run};
use super::run::{Resume, finish_entry, finish_exit};
use crate::assertions::Checks;
use crate::assertions::check::{glance, glance_at_result};
use crate::machine::{Machine, Outcome};
use crate::term::{Cell, Tag};

/// Checks a call, and gives a status if its solutions are to be checked. With `ARITY` known, each
/// argument gets straight-line code of its own; 0 serves for any predicate.
#[inline(always)]
pub(crate) fn check_calls<const ARITY: usize>(
    machine: &mut Machine,
    wrapper: u32,
) -> Outcome<Option<Cell>> {
    let Machine {
        heap,
        checks,
        registers,
        ..
    } = machine;
    let run = &checks.decisions.runs[wrapper as usize];
    let mut position = 0;
    'quick: {
        if !checks.may_glance {
            break 'quick;
        }
        if ARITY > 0 {
            let Some(probes) = run.by_argument.first_chunk::<ARITY>() else {
                break 'quick;
            };
            macro_rules! arguments {
                ($($index:literal)*) => {$(
                    if $index < ARITY && !glance(heap, checks, &probes[$index], &mut registers[$index]) {
                        break 'quick;
                    }
                )*};
            }
            arguments!(0 1 2 3 4 5 6 7);
            position = run.covered;
        }
        while let Some(probe) = run.probes.get(position) {
            if !glance(
                heap,
                checks,
                probe,
                &mut registers[usize::from(probe.argument as u16)],
            ) {
                break 'quick;
            }
            position += 1;
        }
        match run.end {
            End::DONE => return Ok(None),
            End::ASK_PLAN => {}
            end => return Ok(Some(end.status())),
        }
    }
    finish_entry(
        machine,
        wrapper,
        Resume {
            run: wrapper,
            position,
        },
    )
}

/// Checks a solution of the call whose status is at `frame` on the stack, before its arguments.
#[inline(always)]
pub(crate) fn check_success(machine: &mut Machine, wrapper: u32, frame: usize) -> Outcome<()> {
    let Machine {
        heap,
        checks,
        stack,
        ..
    } = machine;
    if let Some(run) = checks.exit_run(stack[frame])
        && checks.may_glance
    {
        let mut probes = run.probes.iter();
        loop {
            let Some(probe) = probes.next() else {
                return Ok(());
            };
            if !glance_at_result(
                heap,
                checks,
                probe,
                stack[frame + 1 + probe.argument as usize],
            ) {
                break;
            }
        }
    }
    finish_exit(machine, wrapper, frame)
}

/// For a last call with `status`, made by a predicate whose own status is at `frame` on the stack:
/// whether the caller's exit check is sure to pass if the callee's does, and need not be kept.
#[inline(always)]
pub(crate) fn makes_redundant(machine: &Machine, status: Cell, frame: usize) -> bool {
    let Machine {
        checks,
        stack,
        registers,
        ..
    } = machine;
    let (Some(inner), Some(outer)) = (checks.exit_run(status), checks.exit_run(stack[frame]))
    else {
        return false;
    };
    checks.may_merge_exits
        && inner.is_conjunction
        && inner.probes.len() >= outer.probes.len()
        && inner
            .probes
            .iter()
            .zip(&outer.probes)
            .all(|(inner, outer)| {
                inner.state == outer.state
                    && registers[usize::from(inner.argument as u16)]
                        == stack[frame + 1 + outer.argument as usize]
            })
}

impl Checks {
    /// The first run of the exit check, if the status names one. It ends in success.
    #[inline(always)]
    fn exit_run(&self, status: Cell) -> Option<&Run> {
        status
            .is(Tag::Int)
            .then(|| self.decisions.runs.get(status.address()))
            .flatten()
    }
}
