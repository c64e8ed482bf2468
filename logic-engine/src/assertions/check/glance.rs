//! What a wrapper runs under `adaptive` before it starts a real check.
//!
//! Nearly every argument is a constant, a marked structure, or a few new structures over marked
//! ones. A glance settles those without setting up a walk, and leaves all else undecided.

use crate::assertions::Checks;
use crate::assertions::automaton::Probe;
use crate::term::{Cell, Heap, Tag};

/// How many levels of new structures a glance takes in.
const DEEPEST: u32 = 6;

/// Where a row of probes came to a stop.
#[derive(Clone, Copy)]
pub(in crate::assertions) enum Row {
    Passed,
    /// The probe at this position failed.
    Failed(usize),
    /// The probe at this position needs a real check.
    Undecided(usize),
}

/// Applies each probe to its argument. `depth` counts the structures above those arguments.
#[inline(always)]
pub(in crate::assertions) fn glance(
    heap: &mut Heap,
    checks: &Checks,
    probes: &[Probe],
    depth: u32,
    argument: impl Fn(&Heap, &Probe) -> Cell,
) -> Row {
    for probe in probes {
        let position = || probes.element_offset(probe).unwrap_or_default();
        match term(heap, checks, probe, argument(heap, probe), depth) {
            Some(true) => {}
            Some(false) => return Row::Failed(position()),
            None => return Row::Undecided(position()),
        }
    }
    Row::Passed
}

#[inline(always)]
fn term(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    mut term: Cell,
    depth: u32,
) -> Option<bool> {
    loop {
        if probe.usual.has(term) {
            return Some(true);
        }
        if term.is(Tag::Struct) {
            if probe
                .mark
                .shows_in(read(heap, term, Tag::Struct, 0).marks())
            {
                checks.cache.glances.count_hit();
                return Some(true);
            }
            return unmarked(heap, checks, probe, term, depth);
        }
        if !term.is(Tag::Ref) {
            return probe.verdict_on_top(term);
        }
        let value = read(heap, term, Tag::Ref, 0);
        if value == term {
            return probe.verdict_on_variable();
        }
        term = value;
    }
}

#[inline(never)]
fn unmarked(
    heap: &mut Heap,
    checks: &Checks,
    probe: &Probe,
    structure: Cell,
    depth: u32,
) -> Option<bool> {
    let state = &checks.automaton[probe.state];
    if !state.is_plain {
        return probe.verdict_on_top(structure);
    }
    let header = read(heap, structure, Tag::Struct, 0);
    let Some(constructors) = state.constructors.get(header.functor()) else {
        checks.cache.glances.count_miss(depth + 1);
        return Some(false);
    };
    let address = structure.address();
    if depth == DEEPEST
        || checks.cache.needs_record(heap, address)
        || !probe.mark.fits_in(header.marks())
    {
        return None;
    }
    let argument = |heap: &Heap, probe: &Probe| {
        read(heap, structure, Tag::Struct, 1 + probe.argument as usize)
    };
    for constructor in constructors {
        match glance(heap, checks, &constructor.probes, depth + 1, argument) {
            Row::Passed => {
                heap.cells[address] = header.with_marks(header.marks() | constructor.marks);
                checks.cache.glances.count_miss(depth + 1);
                return Some(true);
            }
            // Going on after a failure further down could take exponential time.
            Row::Failed(position) if !constructor.probes[position].descends() => {}
            Row::Failed(_) if constructors.len() == 1 => {}
            _ => return None,
        }
    }
    checks.cache.glances.count_miss(depth + 1);
    Some(false)
}

/// The cell `offset` past the one that `pointer`, which has `tag`, addresses.
#[inline(always)]
fn read(heap: &Heap, pointer: Cell, tag: Tag, offset: usize) -> Cell {
    debug_assert!(pointer.is(tag) && pointer.address() + offset < heap.len());
    let bytes = pointer.bits() as usize - tag as usize;
    // SAFETY: every pointer here is reached from a goal's arguments, so it addresses a cell of the
    // heap (see `machine::window`), and without its tag it is that cell's offset in bytes. `offset`
    // is 0, or names an argument of a constructor that was found under the structure's functor.
    unsafe { *heap.cells.as_ptr().byte_add(bytes).add(offset) }
}
