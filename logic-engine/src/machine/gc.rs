//! The garbage collector: mark, then slide. Sliding keeps cells in order of age, which choice
//! points, the trail and the order of variables all rely on.

use std::time::Instant;

use hashbrown::HashSet;

use super::{Code, Machine};
use crate::code::Instr;
use crate::term::{Cell, Tag, TrailEntry};

/// A set of positions from `floor` up.
struct Bitmap {
    floor: usize,
    words: Vec<u64>,
}

impl Bitmap {
    fn new(floor: usize, end: usize) -> Bitmap {
        Bitmap {
            floor,
            words: vec![0; (end - floor) / 64 + 1],
        }
    }

    #[inline(always)]
    fn contains(&self, position: usize) -> bool {
        let offset = position - self.floor;
        self.words
            .get(offset / 64)
            .is_some_and(|word| word >> (offset % 64) & 1 != 0)
    }

    /// Whether the position is new to the set.
    #[inline(always)]
    fn insert(&mut self, position: usize) -> bool {
        let offset = position - self.floor;
        let (word, bit) = (&mut self.words[offset / 64], 1 << (offset % 64));
        let absent = *word & bit == 0;
        *word |= bit;
        absent
    }

    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (index, &word) in self.words.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(self.floor + index * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}

/// Finds the cells that are reachable from the roots.
struct Marker<'heap> {
    cells: &'heap [Cell],
    live: Bitmap,
    pending: Vec<Cell>,
}

impl Marker<'_> {
    fn mark(&mut self, root: Cell) {
        let mut next = Some(root);
        while let Some(cell) = next {
            let address = cell.address();
            if cell.is_pointer() && address >= self.live.floor && self.live.insert(address) {
                match cell.tag() {
                    Tag::Ref => self.pending.push(self.cells[address]),
                    // The last argument is visited last, so a long list needs no long stack.
                    Tag::Struct => {
                        for arg in
                            (address + 1..address + 1 + self.cells[address].functor().arity()).rev()
                        {
                            if self.live.insert(arg) && self.cells[arg].is_pointer() {
                                self.pending.push(self.cells[arg]);
                            }
                        }
                    }
                    _ => _ = self.live.insert(address + 1),
                }
            }
            next = self.pending.pop();
        }
    }
}

/// Where a collection moved each cell.
pub(crate) struct Relocation {
    live: Bitmap,
    /// The new address of the first live cell in each word of the bitmap.
    starts: Vec<usize>,
    /// Cells below this address stay where they are.
    unmoved: usize,
}

impl Relocation {
    fn new(live: Bitmap) -> Relocation {
        let mut next = live.floor;
        let start_of = |word: &u64| {
            let start = next;
            next += word.count_ones() as usize;
            start
        };
        let starts = live.words.iter().map(start_of).collect();
        let unmoved = live.floor
            + 64 * live
                .words
                .iter()
                .take_while(|&&word| word == u64::MAX)
                .count();
        Relocation {
            live,
            starts,
            unmoved,
        }
    }

    /// The new address of a cell, unless it was garbage.
    pub(crate) fn forward(&self, address: usize) -> Option<usize> {
        (address < self.unmoved || self.live.contains(address)).then(|| self.live_below(address))
    }

    #[inline(always)]
    fn live_below(&self, address: usize) -> usize {
        if address < self.unmoved {
            return address;
        }
        let offset = address - self.live.floor;
        let below = self.live.words[offset / 64] & ((1 << (offset % 64)) - 1);
        self.starts[offset / 64] + below.count_ones() as usize
    }

    #[inline(always)]
    fn apply(&self, cell: Cell) -> Cell {
        if cell.is_pointer() {
            cell.with_address(self.live_below(cell.address()))
        } else {
            cell
        }
    }
}

impl Machine {
    /// Compacts the heap above the innermost barrier. The first `arity` registers are live.
    pub(super) fn collect_garbage(&mut self, arity: usize) {
        let started = Instant::now();
        let barrier = self.barrier();
        let (floor, trail_floor) = (self.choices[barrier].heap, self.choices[barrier].trail);

        self.drop_needless_trail(barrier);
        let slots = self.live_stack_cells(barrier);
        // An older cell can only point above the floor if it was changed, and so trailed.
        let changed = self.heap.trail[trail_floor..]
            .iter()
            .map(|entry| entry.address);
        let mut old_cells: Vec<usize> = changed.filter(|&address| address < floor).collect();
        old_cells.sort_unstable();
        old_cells.dedup();

        let cells = &self.heap.cells;
        let mut marker = Marker {
            cells,
            live: Bitmap::new(floor, cells.len()),
            pending: Vec::new(),
        };
        self.registers[..arity]
            .iter()
            .for_each(|&cell| marker.mark(cell));
        slots.for_each(|position| marker.mark(self.stack[position]));
        old_cells
            .iter()
            .for_each(|&address| marker.mark(cells[address]));
        for entry in self.heap.trail[trail_floor..]
            .iter()
            .filter(|entry| !entry.is_binding())
        {
            marker.mark(entry.old);
        }

        let relocation = Relocation::new(marker.live);
        self.registers[..arity]
            .iter_mut()
            .for_each(|cell| *cell = relocation.apply(*cell));
        slots.for_each(|position| self.stack[position] = relocation.apply(self.stack[position]));
        self.filter_trail(barrier, |entry, _| {
            Some(TrailEntry {
                address: relocation.forward(entry.address)?,
                old: relocation.apply(entry.old),
            })
        });
        for choice in &mut self.choices[barrier..] {
            choice.heap = relocation.live_below(choice.heap);
        }
        self.heap.boundary = relocation.live_below(self.heap.boundary);

        let cells = self.heap.cells.as_mut_slice();
        old_cells
            .iter()
            .for_each(|&address| cells[address] = relocation.apply(cells[address]));
        let mut end = floor;
        relocation.live.for_each(|address| {
            cells[end] = relocation.apply(cells[address]);
            end += 1;
        });
        self.meter.cells_collected += (cells.len() - end) as u64;
        self.heap.cells.truncate(end);
        self.after_collect(&relocation);
        self.meter.collections += 1;
        self.meter.collection_time += started.elapsed();
    }

    /// Drops the entries that cuts have made useless: those for cells that backtracking would
    /// free anyway, and all but the first assignment to a cell since a choice point.
    fn drop_needless_trail(&mut self, barrier: usize) {
        let boundaries: Vec<usize> = self.choices[barrier..]
            .iter()
            .map(|choice| choice.heap)
            .collect();
        let mut assigned = HashSet::new();
        self.filter_trail(barrier, |entry, level| {
            let is_old = entry.address < boundaries[level - barrier];
            (is_old && (entry.is_binding() || assigned.insert((entry.address, level))))
                .then_some(entry)
        });
    }

    /// Rewrites or drops each entry since `barrier`, given the level of the choice point before it.
    fn filter_trail(
        &mut self,
        barrier: usize,
        mut rewrite: impl FnMut(TrailEntry, usize) -> Option<TrailEntry>,
    ) {
        let trail = &mut self.heap.trail;
        let mut kept = self.choices[barrier].trail;
        for level in barrier..self.choices.len() {
            let start = std::mem::replace(&mut self.choices[level].trail, kept);
            for index in start
                ..self
                    .choices
                    .get(level + 1)
                    .map_or(trail.len(), |next| next.trail)
            {
                if let Some(entry) = rewrite(trail[index], level) {
                    trail[kept] = entry;
                    kept += 1;
                }
            }
        }
        trail.truncate(kept);
    }

    /// The positions of the saved registers and the live slots of the innermost query.
    fn live_stack_cells(&self, barrier: usize) -> Bitmap {
        let base = self.choices[barrier].top;
        let mut cells = Bitmap::new(base, self.stack_top());
        let mut frames = Bitmap::new(base, self.stack_top());
        let choices = &self.choices[barrier + 1..];
        let resumptions = choices
            .iter()
            .map(|choice| (choice.frame, choice.continuation));
        for (mut frame, mut continuation) in resumptions.chain([(self.frame, self.continuation)]) {
            // A frame may be resumed at several points, but its callers at only one.
            while frame > base {
                for slot in live_at(continuation).slots() {
                    cells.insert(Self::slot_position(frame, slot));
                }
                if !frames.insert(frame) {
                    break;
                }
                (frame, continuation) = self.caller_of(frame);
            }
        }
        for position in choices
            .iter()
            .flat_map(|choice| choice.top - choice.saved..choice.top)
        {
            cells.insert(position);
        }
        cells
    }
}

fn live_at(continuation: Code) -> crate::code::Live {
    // SAFETY: a return address on the stacks keeps its block alive, and is never its start.
    match unsafe { continuation.previous().fetch() } {
        Instr::Call { live, .. } | Instr::CallLocal { live, .. } | Instr::ReturnPoint(live) => {
            *live
        }
        _ => unreachable!("a return address follows a call"),
    }
}
