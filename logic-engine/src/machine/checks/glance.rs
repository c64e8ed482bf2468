//! What a wrapper tries under `adaptive` before it starts a real check.
//!
//! Nearly every argument is a constant, a marked structure, or a few new structures over marked
//! ones. A glance accepts those without setting up a walk. It never rejects: what it does not
//! accept goes to the real check.

use super::Checks;
use crate::automaton::Probe;
use crate::term::{Cell, Heap, Tag};

/// How many levels of new structures a glance takes in.
const DEEPEST: u32 = 6;

/// Whether `term` is seen to pass. It is left dereferenced if it had to be.
#[inline(always)]
pub(crate) fn glance(heap: &mut Heap, checks: &Checks, probe: &Probe, term: &mut Cell) -> bool {
    look(heap, checks, probe, term, |heap, structure| {
        new_structure(heap, checks, probe, structure, 1)
    })
}

/// The same in more code, for a term that is likely to be a new structure.
#[inline(always)]
pub(crate) fn glance_at_result(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    mut term: Cell,
) -> bool {
    look(
        heap,
        checks,
        probe,
        &mut term,
        #[inline(always)]
        |heap, structure| mark_over_children(heap, checks, probe, structure, 1),
    )
}

#[inline(always)]
fn look(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    place: &mut Cell,
    unmarked: impl FnOnce(&mut Heap, Cell) -> bool,
) -> bool {
    let mut term = *place;
    if probe.usual.has(term) {
        return true;
    }
    if term.is(Tag::Ref) {
        loop {
            let value = heap.at(term.address());
            if value == term {
                return probe.accepts_variables();
            }
            term = value;
            if !term.is(Tag::Ref) {
                break;
            }
        }
        *place = term;
        if probe.usual.has(term) {
            return true;
        }
    }
    if !term.is(Tag::Struct) {
        return probe.accepts_outright(term);
    }
    if probe.mark.shows_in(heap.at(term.address()).marks()) {
        checks.cache.glances.count_hit();
        return true;
    }
    unmarked(heap, term)
}

#[inline(never)]
fn new_structure(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    structure: Cell,
    depth: u32,
) -> bool {
    checks.cache.glances.count_depth(depth);
    mark_over_children(heap, checks, probe, structure, depth)
}

#[inline(always)]
fn mark_over_children(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    structure: Cell,
    depth: u32,
) -> bool {
    let address = structure.address();
    let header = heap.at(address);
    if depth > DEEPEST
        || checks.cache.needs_record(heap, address)
        || !probe.mark.fits_in(header.marks())
    {
        return probe.accepted.has(structure);
    }
    let mut next = probe.first_shortcut;
    'shortcuts: while let Some(shortcut) = checks.automaton.shortcuts.get(next as usize) {
        next = shortcut.next;
        if shortcut.functor != header.functor() {
            continue;
        }
        for child in &shortcut.probes {
            let mut term = heap.argument_of(structure, child.argument as usize);
            let deeper =
                |heap: &mut Heap, term| new_structure(heap, checks, child, term, depth + 1);
            if !look(heap, checks, child, &mut term, deeper) {
                // Trying another constructor after a failure further down could be exponential.
                if child.descends() {
                    return false;
                }
                continue 'shortcuts;
            }
        }
        heap.cells[address] = header.with_marks(header.marks() | shortcut.marks);
        checks.cache.glances.count_miss();
        return true;
    }
    probe.accepted.has(structure)
}
