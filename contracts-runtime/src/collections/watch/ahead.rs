//! Asks early for the memory that a check is about to need.
//!
//! In tables that have outgrown the processor's caches, following links waits for one miss after
//! another. The places that were written are all known at once, so their misses can overlap.
//! At a million elements that saves about a third of the time.

use super::graph::{Column, ColumnCells, Graph};
use super::place::Place;
use super::prefetch::Extent;

/// With fewer cells and places than this, the tables are in the caches anyway.
const LARGE: usize = 1 << 15;
/// About as many as one operation on a tree makes.
const MOST_WRITES: usize = 48;
const FOLLOWED_READS: usize = 2;

impl ColumnCells {
    #[inline]
    fn prefetch_result(&self, place: Place) {
        Extent::of(&self.cells).prefetch(place.index());
        self.values.prefetch(place.index());
    }
}

impl Graph {
    /// Tells where a rule's terms or a measure's summaries are now.
    #[inline]
    pub(crate) fn hint<T>(&mut self, column: Column, values: &[T]) {
        self.columns[usize::from(column)].values = Extent::of(values);
    }

    #[inline]
    pub(super) fn prefetch_results(&self, results: &[Column], place: Place) {
        for &result in results {
            self.columns[usize::from(result)].prefetch_result(place);
        }
    }

    pub(super) fn prefetch_around(&self, source: Column, results: &[Column], written: &[Place]) {
        if self.size > LARGE && written.len() > 2 {
            self.prefetch_links(source, results, &written[..written.len().min(MOST_WRITES)]);
        }
    }

    #[inline(never)]
    fn prefetch_links(&self, source: Column, results: &[Column], written: &[Place]) {
        for &result in results {
            let cells = Extent::of(&self.columns[usize::from(result)].cells);
            written
                .iter()
                .for_each(|place| cells.prefetch(place.index()));
        }
        let (readers, edges) = (
            &self.columns[usize::from(source)].readers,
            Extent::of(&self.edges),
        );
        for &first in written.iter().filter_map(|it| readers.get(it.index())) {
            // These span the first edge and the one made before it, which is often the next reader's.
            edges.prefetch((first as usize).wrapping_sub(1));
            edges.prefetch(first as usize + 1);
        }
        for &measure in self.measures.iter().filter(|it| results.contains(it)) {
            self.prefetch_measure(&self.columns[usize::from(measure)], written);
        }
    }

    /// A measure that runs again will mostly ask for the same others.
    fn prefetch_measure(&self, measure: &ColumnCells, written: &[Place]) {
        for place in written {
            measure.values.prefetch(place.index());
            Extent::of(&measure.readers).prefetch(place.index());
        }
        let cells = || {
            written
                .iter()
                .filter_map(|it| measure.cells.get(it.index()))
        };
        cells().for_each(|cell| Extent::of(&self.edges).prefetch(cell.first_read as usize));
        for cell in cells() {
            let edge = |at: u32| self.edges.get(at as usize);
            let reads = core::iter::successors(edge(cell.first_read), |it| edge(it.next_read));
            (reads.take(FOLLOWED_READS))
                .for_each(|it| measure.prefetch_result(it.target().place()));
        }
    }
}
