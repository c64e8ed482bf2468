//! Which marks could be made wrong by backtracking or `setarg/3`, and by which cells.
//!
//! A mark on a structure newer than every choice point needs no record: whatever undoes a binding
//! inside the structure also frees it. Other marks are listed here in order, and the cells that
//! their checks read are *watched*. `docs/engine/assertions.md` has the whole argument.

use super::cell_set::CellSet;
use crate::term::{Cell, Heap, Tag};

/// The marks made while the trail had one length.
struct Period {
    trail_length: usize,
    /// Where they start in `Ledger::marked`.
    first: usize,
}

#[derive(Default)]
pub(super) struct Ledger {
    /// Addresses of marked headers, oldest first. Some may have been freed and used again, which
    /// is harmless: all that is ever done to them is to clear a header's marks.
    marked: Vec<usize>,
    periods: Vec<Period>,
    /// Of the newest period, or 0. Unwinding the trail no further than this changes no verdict.
    trail_length: usize,
    watched: CellSet,
    /// The length of `marked` when stale addresses were last dropped from it.
    tidy_length: usize,
}

impl Ledger {
    pub fn record(&mut self, heap: &Heap, header: usize) {
        if self.periods.is_empty() || self.trail_length < heap.trail.len() {
            self.trail_length = heap.trail.len();
            self.periods.push(Period {
                trail_length: self.trail_length,
                first: self.marked.len(),
            });
        }
        self.marked.push(header);
    }

    /// Watches an argument, and the variables through which it is bound.
    pub fn watch(&mut self, heap: &Heap, mut address: usize) {
        loop {
            self.watched.insert(address);
            let cell = heap.at(address);
            if !cell.is(Tag::Ref) || cell.address() == address {
                return;
            }
            address = cell.address();
        }
    }

    pub fn watches(&self, address: usize) -> bool {
        self.watched.contains(address)
    }

    #[inline(always)]
    pub fn has_marks_after(&self, trail_length: usize) -> bool {
        trail_length < self.trail_length
    }

    #[inline(always)]
    pub fn watches_from(&self, address: usize) -> bool {
        address < self.watched.end()
    }

    /// For cells that are freed: whatever comes there next has not been read.
    pub fn unwatch_from(&mut self, address: usize) {
        self.watched.truncate(address);
    }

    /// Clears the marks made since the trail was this long.
    pub fn forget_after(&mut self, heap: &mut Heap, trail_length: usize) {
        let first = self.close_periods_after(trail_length);
        for address in self.marked.drain(first..) {
            unmark(heap, address);
        }
    }

    /// Keeps those marks instead, as if they had been made when the trail was this long.
    pub fn backdate_to(&mut self, trail_length: usize) {
        let first = self.close_periods_after(trail_length);
        if self.periods.is_empty() || self.trail_length < trail_length {
            self.trail_length = trail_length;
            self.periods.push(Period {
                trail_length,
                first,
            });
        }
    }

    fn close_periods_after(&mut self, trail_length: usize) -> usize {
        let mut first = self.marked.len();
        while let Some(period) = self
            .periods
            .pop_if(|period| period.trail_length > trail_length)
        {
            first = period.first;
        }
        self.trail_length = self.periods.last().map_or(0, |period| period.trail_length);
        first
    }

    /// Clears every recorded mark, and says how many there were.
    pub fn forget_all(&mut self, heap: &mut Heap) -> usize {
        let count = self.marked.len();
        for address in self.marked.drain(..) {
            unmark(heap, address);
        }
        self.watched.truncate(0);
        self.restart(heap);
        count
    }

    /// Follows a collection. `keep` says whether a mark still needs its record.
    pub fn relocate(
        &mut self,
        heap: &Heap,
        forward: impl Fn(usize) -> Option<usize>,
        keep: impl Fn(usize) -> bool,
    ) {
        self.marked.retain_mut(|address| {
            let moved = forward(*address).filter(|&moved| keep(moved));
            moved.map(|moved| *address = moved).is_some()
        });
        let watched: Vec<_> = self.watched.iter().filter_map(forward).collect();
        self.watched.truncate(0);
        for address in watched {
            self.watched.insert(address);
        }
        self.restart(heap);
    }

    /// Whether enough may have gone stale to pay for [`tidy`](Self::tidy).
    #[inline(always)]
    pub fn is_untidy(&self) -> bool {
        const SLACK: usize = 4096;
        self.marked.len() > 2 * self.tidy_length + SLACK
    }

    /// Drops the addresses that backtracking has freed or that are listed twice, for a loop
    /// driven by failure may never collect.
    pub fn tidy(&mut self, heap: &Heap) {
        let mut seen = CellSet::default();
        self.marked.retain(|&address| {
            let is_marked = header(heap, address).is_some_and(|header| header.marks() != 0);
            is_marked && seen.insert(address)
        });
        self.restart(heap);
    }

    /// Makes one period of all the marks, which is always safe: they are examined sooner.
    fn restart(&mut self, heap: &Heap) {
        self.periods.clear();
        self.trail_length = 0;
        self.tidy_length = self.marked.len();
        if !self.marked.is_empty() {
            self.trail_length = heap.trail.len();
            self.periods.push(Period {
                trail_length: self.trail_length,
                first: 0,
            });
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.marked.as_slice())
            + size_of_val(self.periods.as_slice())
            + self.watched.bytes()
    }
}

fn header(heap: &Heap, address: usize) -> Option<Cell> {
    heap.cells
        .get(address)
        .copied()
        .filter(|cell| cell.is(Tag::Header))
}

pub(super) fn unmark(heap: &mut Heap, address: usize) {
    if let Some(header) = header(heap, address) {
        heap.cells[address] = header.with_marks(0);
    }
}
