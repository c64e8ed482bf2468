//! The status of a call whose wrapper has no decision tree: a structure on the heap.
//!
//! Its arguments are the guards that held, what each Rust contract kept, and, if a property of the
//! computation is due, the level of the choice point that watches the call and its solutions so far.

use crate::machine::Machine;
use crate::term::{Atom, Cell, Tag};
use crate::wrapper::{Event, ExitKey, Plan, Status};

const PLAIN: Atom = Atom::TRUE;
const WATCHED: Atom = Atom::CALL;

/// `kept` has `true` for each contract, or `true(Term)` if that is to be checked on exit.
pub(super) fn build(machine: &mut Machine, plan: &Plan, mut status: Status, kept: &[Cell]) -> Cell {
    let is_watched = plan.due(&status).any(|case| case.has_comp());
    status.0.resize(Status::words_for(plan.guards), 0);
    let words = status.0.iter().map(|&word| Cell::index(word as usize));
    let mut parts: Vec<_> = words.chain(kept.iter().copied()).collect();
    if !is_watched {
        return machine.heap.compound(PLAIN, &parts);
    }
    parts.extend([machine.choices.len(), 0].map(Cell::index));
    machine.heap.compound(WATCHED, &parts)
}

/// The guards that held and what the contracts kept, from this kind of status or from an exit key.
pub(super) fn read(machine: &Machine, plan: &Plan, status: Cell) -> (Status, Vec<Cell>) {
    if let Some(exit_key) = ExitKey::of(status) {
        return (
            machine.checks.decisions.status_of(exit_key.run()),
            Vec::new(),
        );
    }
    let parts = (machine.heap.callable(status)).map_or(&[][..], |(_, parts)| parts);
    let (words, rest) = parts.split_at(Status::words_for(plan.guards));
    let words = words.iter().map(|word| word.address() as u32);
    (Status(words.collect()), rest[..plan.contracts].to_vec())
}

#[inline(always)]
pub(crate) fn is_watched(machine: &Machine, status: Cell) -> bool {
    status.is(Tag::Struct) && machine.heap.functor_of(status).name() == WATCHED
}

fn count_address(machine: &Machine, status: Cell) -> usize {
    status.address() + machine.heap.functor_of(status).arity()
}

pub(super) fn solutions(machine: &Machine, status: Cell) -> usize {
    machine.heap.at(count_address(machine, status)).address()
}

/// Counts a solution of a watched call, and stops watching if there can be no other.
pub(super) fn count_solution(machine: &mut Machine, status: Cell) -> Event {
    let (address, number) = (
        count_address(machine, status),
        solutions(machine, status) + 1,
    );
    // It is not trailed, so that backtracking for another solution leaves it.
    machine.heap.cells[address] = Cell::index(number);
    let level = machine.heap.at(address - 1).address();
    let leaves_choices = machine.choices.len() > level + 1;
    if !leaves_choices {
        machine.cut(level);
    }
    Event::Solution {
        number,
        leaves_choices,
    }
}
