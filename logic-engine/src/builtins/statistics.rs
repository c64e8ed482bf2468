//! `statistics/2`.

use std::time::Duration;

use super::Table;
use crate::machine::{Exception, Machine, Outcome};
use crate::term::Cell;

pub(super) const LIBRARY: Table = &[("statistics", 2, statistics)];

/// Milliseconds in all, and since the last call.
fn lap(now: Duration, last: &mut usize) -> Vec<usize> {
    let now = now.as_millis() as usize;
    vec![now, now.saturating_sub(std::mem::replace(last, now))]
}

fn statistics(machine: &mut Machine, args: &[Cell]) -> Outcome {
    const CELL: usize = size_of::<Cell>();
    let key = machine.expect_atom(args[0])?;
    let (used, meter) = (machine.memory_used(), &machine.meter);
    let figures = match machine.atoms.name(key) {
        "cputime" | "process_cputime" => {
            let seconds = machine.heap.float(machine.clocks.cpu_time().as_secs_f64());
            return Ok(machine.unify(args[1], seconds));
        }
        "runtime" => lap(machine.clocks.cpu_time(), &mut machine.clocks.last_runtime),
        "walltime" => lap(
            machine.clocks.started.elapsed(),
            &mut machine.clocks.last_walltime,
        ),
        "inferences" => vec![machine.steps() as usize],
        "memory" => vec![
            used,
            machine
                .limits
                .memory
                .saturating_sub(used)
                .min(usize::MAX >> 4),
        ],
        "peak_memory" => vec![meter.peak_memory.max(used)],
        "heap" => vec![machine.heap.len() * CELL],
        "stack" => vec![machine.stack_top() * CELL],
        "trail" => vec![size_of_val(machine.heap.trail.as_slice())],
        "program" => vec![machine.database.bytes()],
        "choice_points" => vec![machine.choices.len()],
        "atoms" => vec![machine.atoms.len()],
        "garbage_collection" => {
            vec![
                meter.collections as usize,
                meter.cells_collected as usize * CELL,
                meter.collection_time.as_millis() as usize,
            ]
        }
        _ => return Err(Exception::domain("statistics_key", args[0])),
    };
    let value = match figures[..] {
        [only] => Cell::index(only),
        _ => machine
            .heap
            .list_with_tail(figures.into_iter().map(Cell::index), Cell::NIL),
    };
    Ok(machine.unify(args[1], value))
}
