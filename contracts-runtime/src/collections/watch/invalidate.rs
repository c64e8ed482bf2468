//! Spreads staleness from what was written to all that depends on it.
//!
//! Between checks, if a measure is stale then so is everything that has read it. So the spreading
//! may stop at what is stale already.

use super::graph::{CellId, Column, ColumnCells, END, Edge, Freshness, Graph, ResultCell};
use super::place::Place;
use super::reads::ReadCursor;
use alloc::vec::Vec;
use core::mem;

/// Readers past this many are taken off their list when they go stale. Otherwise a crowd that is
/// never asked for again would be gone through on every write.
const FEW_READERS: usize = 8;

impl ColumnCells {
    /// Makes a result stale, if there is one.
    #[inline(always)]
    fn invalidate(&mut self, place: Place) {
        let cell = self.cells.get_mut(place.index());
        if let Some(cell) = cell.filter(|it| it.is(Freshness::Fresh)) {
            cell.state = mem::replace(&mut self.first_stale, place.index() as u32);
        }
    }

    #[inline]
    fn first_reader(&self, place: Place) -> u32 {
        self.readers.get(place.index()).map_or(END, |first| *first)
    }
}

/// Takes the `first` place off a list of stale ones, and puts it in `state`.
#[inline]
fn pop<'a>(
    cells: &'a mut [ResultCell],
    first: &mut u32,
    state: Freshness,
) -> Option<(Place, &'a ResultCell)> {
    let place = Place::at(*first as usize);
    let cell = cells.get_mut(place.index())?;
    *first = mem::replace(&mut cell.state, state as u32);
    Some((place, cell))
}

/// A rule's cells, with the list of places where it must run again.
pub(crate) struct StaleCells {
    cells: Vec<ResultCell>,
    first: u32,
}

impl StaleCells {
    /// A place, which from now on counts as fresh, and the start of its reads.
    #[inline]
    pub(crate) fn next(&mut self) -> Option<(Place, ReadCursor)> {
        let (place, cell) = pop(&mut self.cells, &mut self.first, Freshness::Fresh)?;
        Some((place, ReadCursor::new(*cell)))
    }

    #[inline]
    pub(crate) fn cell(&mut self, place: Place) -> &mut ResultCell {
        &mut self.cells[place.index()]
    }
}

impl Graph {
    #[inline]
    pub(crate) fn has_stale(&self, rule: Column) -> bool {
        self.columns[usize::from(rule)].first_stale != END
    }

    #[inline]
    pub(crate) fn take_stale(&mut self, rule: Column) -> StaleCells {
        let column = &mut self.columns[usize::from(rule)];
        StaleCells {
            cells: mem::take(&mut column.cells),
            first: mem::replace(&mut column.first_stale, END),
        }
    }

    #[inline]
    pub(crate) fn put_back(&mut self, rule: Column, stale: StaleCells) {
        self.columns[usize::from(rule)].cells = stale.cells;
    }

    /// Makes a rule stale at all of so many places, in such a way that it runs at them in order.
    #[cold]
    pub(crate) fn invalidate_rule(&mut self, rule: Column, places: usize) {
        let column = &mut self.columns[usize::from(rule)];
        (0..places)
            .rev()
            .for_each(|at| column.invalidate(Place::at(at)));
    }

    /// Makes a measure stale everywhere, without telling its readers.
    pub(super) fn invalidate_measure(&mut self, measure: Column) {
        let cells = &mut self.columns[usize::from(measure)].cells;
        cells.iter_mut().for_each(|cell| cell.set(Freshness::Stale));
    }

    /// Makes stale the `results` at the `written` places of `source`, and what has read those places.
    pub(super) fn invalidate(&mut self, source: Column, results: &[Column], written: &[Place]) {
        let (mut columns, mut edges) = (&mut self.columns[..], &self.edges[..]);
        let mut last = Place::NOWHERE;
        for &place in written {
            // Swaps along a path name most places twice in a row.
            if mem::replace(&mut last, place) == place {
                continue;
            }
            if place.is_element() {
                (results.iter()).for_each(|&result| columns[usize::from(result)].invalidate(place));
                let first = columns[usize::from(source)].first_reader(place);
                let Some(crowd) = invalidate_few(columns, edges, first) else {
                    continue;
                };
                self.invalidate_and_detach(crowd);
            } else {
                self.invalidate_sparse(CellId::new(source, place));
            }
            (columns, edges) = (&mut self.columns, &self.edges);
        }
    }

    /// Makes stale what has read a place that is not an element's.
    pub(super) fn invalidate_sparse(&mut self, target: CellId) {
        if self.columns[target.column()].has_sparse_readers {
            let first = self.first_sparse_reader(target);
            if let Some(crowd) = invalidate_few(&mut self.columns, &self.edges, first) {
                self.invalidate_and_detach(crowd);
            }
        }
    }

    /// Makes stale what has read the whole of `source`.
    #[inline]
    pub(super) fn invalidate_wide(&mut self, source: Column) {
        if self.has_wide_readers {
            self.invalidate_sparse(CellId::new(source, Place::WHOLE));
            self.invalidate_sparse(CellId::ANYTHING);
        }
    }

    /// Makes stale all that depends on the measures that have gone stale.
    #[inline]
    pub(super) fn propagate(&mut self) {
        let mut next = 0;
        while let Some(&measure) = self.measures.get(next) {
            next += 1;
            if self.has_stale(measure) {
                self.invalidate_readers_of(measure);
                next = 0;
            }
        }
    }

    #[inline(never)]
    fn invalidate_readers_of(&mut self, measure: Column) {
        let (columns, edges, measure) =
            (&mut self.columns[..], &self.edges[..], usize::from(measure));
        loop {
            let ColumnCells {
                cells, first_stale, ..
            } = &mut columns[measure];
            let Some((place, _)) = pop(cells, first_stale, Freshness::Stale) else {
                return;
            };
            if let Some(crowd) =
                invalidate_few(columns, edges, columns[measure].first_reader(place))
            {
                return self.invalidate_and_detach(crowd);
            }
        }
    }

    #[cold]
    fn invalidate_and_detach(&mut self, mut at: u32) {
        while let Some(&edge) = self.edges.get(at as usize) {
            self.columns[edge.reader().column()].invalidate(edge.reader().place());
            self.detach(at);
            at = edge.next_reader;
        }
    }
}

/// Makes the first few on a list of readers stale, and gives the rest of it if there is any.
#[inline(always)]
fn invalidate_few(columns: &mut [ColumnCells], edges: &[Edge], mut at: u32) -> Option<u32> {
    let mut few = FEW_READERS;
    while few > 0 {
        let edge = edges.get(at as usize)?;
        columns[edge.reader().column()].invalidate(edge.reader().place());
        (at, few) = (edge.next_reader, few - 1);
    }
    Some(at)
}
