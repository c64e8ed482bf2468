//! Freeing erased clauses and replaced code once nothing can reach them.

use std::ops::Range;

use super::{Database, Search};
use crate::code::{Block, ClauseId};

/// Erased clauses that make a look at the stacks worthwhile, by number and by size.
const MIN_CLAUSES: usize = 32;
const MIN_BYTES: usize = 1 << 20;

impl Database {
    pub(crate) fn has_much_erased(&self) -> bool {
        self.clauses.erased.len() > self.clauses.reclaim_at.max(MIN_CLAUSES)
            || self.clauses.newly_erased_bytes > MIN_BYTES.max(self.clauses.reclaim_at * 512)
    }

    /// With no query open, no code is running and no search is under way.
    pub(crate) fn reclaim_all(&mut self) {
        self.free_erased(|_, _| false);
        self.code_bytes -= self
            .retired
            .drain(..)
            .map(|block| block.bytes())
            .sum::<usize>();
    }

    /// The addresses within which the code of all erased clauses lies.
    pub(crate) fn erased_code(&self) -> Option<Range<u64>> {
        let blocks = (self.clauses.erased.iter()).filter_map(|&id| self.clauses[id].code.as_ref());
        let (low, high) = blocks
            .map(extent)
            .reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))?;
        Some(low..high)
    }

    /// Frees the erased clauses that none of `searches` can see and that hold none of the sorted
    /// `addresses`. The next look is put off by `delay` clauses.
    pub(crate) fn reclaim(
        &mut self,
        searches: impl Iterator<Item = Search>,
        addresses: &[u64],
        delay: usize,
    ) {
        let mut searches: Vec<_> = searches
            .map(|search| (search.pred, search.generation))
            .collect();
        searches.sort_unstable();
        self.free_erased(|database, id| {
            let clause = &database.clauses[id];
            let first_since_birth =
                searches.partition_point(|&search| search < (clause.pred, clause.born));
            let is_seen = searches
                .get(first_since_birth)
                .is_some_and(|&search| search < (clause.pred, clause.erased));
            let is_running = clause
                .code
                .as_ref()
                .map(extent)
                .is_some_and(|(start, end)| {
                    addresses
                        .get(addresses.partition_point(|&address| address < start))
                        .is_some_and(|&address| address < end)
                });
            is_seen || is_running || clause.is_linked
        });
        self.clauses.reclaim_at += delay;
    }

    fn free_erased(&mut self, mut is_reachable: impl FnMut(&Database, ClauseId) -> bool) {
        let mut erased = std::mem::take(&mut self.clauses.erased);
        erased.retain(|&id| {
            is_reachable(self, id) || {
                let list = &mut self.preds[self.clauses[id].pred.0 as usize].clauses;
                self.clauses.free(list, id);
                false
            }
        });
        self.clauses.reclaim_at = 2 * erased.len();
        self.clauses.newly_erased_bytes = 0;
        self.clauses.erased = erased;
    }
}

fn extent(block: &Block) -> (u64, u64) {
    (block.start().to_cell().bits(), block.end().to_cell().bits())
}
