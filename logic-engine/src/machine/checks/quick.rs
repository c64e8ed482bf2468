//! The usual course of the machine's two check instructions: the first run of a decision tree
//! passes at a glance. Anything else is left to [`run`](super::run).

use super::glance::{glance, glance_at_result};
use super::run::{Resume, finish_entry, finish_exit};
use crate::machine::{Machine, Outcome};
use crate::term::Cell;
use crate::wrapper::{End, ExitKey};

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
    let (checks, registers) = (&*checks, &mut **registers);
    let run = &checks.decisions.runs[wrapper as usize];
    let mut position = 0;
    'quick: {
        if !checks.may_glance || ARITY == 0 {
            break 'quick;
        }
        let Some(probes) = run.by_argument.first_chunk::<ARITY>() else {
            break 'quick;
        };
        // A loop would not be unrolled, and its branches would be shared by all the arguments.
        macro_rules! arguments {
            ($($index:literal)*) => {$(
                if $index < ARITY && !glance(heap, checks, &probes[$index], &mut registers[$index]) {
                    break 'quick;
                }
            )*};
        }
        arguments!(0 1 2 3 4 5 6 7);
        match run.end_by_argument {
            End::Exit(exit_key) => return Ok(Some(exit_key.status())),
            End::Done => return Ok(None),
            End::AskPlan => position = run.covered,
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
        database,
        ..
    } = machine;
    let checks = &*checks;
    'quick: {
        let Some(exit_key) = ExitKey::of(stack[frame]).filter(|_| checks.may_glance) else {
            break 'quick;
        };
        let run = &checks.decisions.runs[exit_key.run() as usize];
        if run.settled_in == Some(database.epoch()) {
            return Ok(());
        }
        let result = stack[frame + 1 + exit_key.first_argument()];
        let [first, others @ ..] = &*run.probes else {
            break 'quick;
        };
        if !glance_at_result(heap, checks, first, result) {
            break 'quick;
        }
        for probe in others {
            if !glance(
                heap,
                checks,
                probe,
                &mut stack[frame + 1 + probe.argument as usize].clone(),
            ) {
                break 'quick;
            }
        }
        // With every probe passed, an exit check's first run ends in success.
        return Ok(());
    }
    finish_exit(machine, wrapper, frame)
}

/// For a last call with `status`, made by a predicate whose own status is at `frame` on the stack:
/// whether the caller's exit check is sure to pass if the callee's does, and need not be kept.
#[inline(always)]
pub(crate) fn makes_redundant(machine: &Machine, status: Cell, frame: usize) -> bool {
    let kept = machine.stack[frame];
    let (Some(inner), Some(outer)) = (ExitKey::of(status), ExitKey::of(kept)) else {
        return false;
    };
    inner.has_shape_of(kept)
        && machine.registers[inner.first_argument()]
            == machine.stack[frame + 1 + outer.first_argument()]
        && machine.checks.may_merge_exits
        && (!inner.has_more() || probe_the_same_terms(machine, inner, outer, frame))
}

#[inline(never)]
fn probe_the_same_terms(machine: &Machine, inner: ExitKey, outer: ExitKey, frame: usize) -> bool {
    let probes = |exit_key: ExitKey| &machine.checks.decisions.runs[exit_key.run() as usize].probes;
    probes(inner)
        .iter()
        .zip(probes(outer))
        .all(|(inner, outer)| {
            machine.registers[inner.argument as usize]
                == machine.stack[frame + 1 + outer.argument as usize]
        })
}
