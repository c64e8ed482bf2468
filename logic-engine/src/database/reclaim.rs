//! Freeing erased clauses and replaced code once nothing can reach them.

use super::search::Search;
use super::{ClauseId, Database};
use crate::machine::Machine;
use crate::machine::code::Block;

/// Erased clauses that make a look at the stacks worthwhile, by number and by size.
const MIN_CLAUSES: usize = 32;
const MIN_BYTES: usize = 1 << 20;

impl Database {
    pub(crate) fn has_much_erased(&self) -> bool {
        self.clauses.erased.len() > self.clauses.reclaim_at.max(MIN_CLAUSES)
            || self.clauses.newly_erased_bytes > MIN_BYTES.max(self.clauses.reclaim_at * 512)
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

impl Machine {
    /// With no query open, no code is running and no search is under way.
    pub(crate) fn reclaim_while_idle(&mut self) {
        self.database.free_erased(|_, _| false);
        self.database.code_bytes -= self
            .database
            .retired
            .drain(..)
            .map(|block| block.bytes())
            .sum::<usize>();
    }

    /// Frees the erased clauses that no search can see and no call can return into.
    /// It runs as a predicate is entered, when all that refers to them is on the stacks.
    pub(crate) fn reclaim_clauses(&mut self) {
        let searching = self
            .choices
            .iter()
            .filter(|choice| choice.alternative == self.stubs.retry_clauses());
        let mut searches: Vec<(u32, u64)> = searching
            .map(|choice| Search::from_cells(&self.stack[choice.top - Search::CELLS..]))
            .map(|search| (search.pred.0, search.generation))
            .collect();
        searches.sort_unstable();

        let addresses = self.addresses_in_erased_code();
        self.database.free_erased(|database, id| {
            let clause = &database.clauses[id];
            let first_since_birth =
                searches.partition_point(|&search| search < (clause.pred.0, clause.born));
            let is_seen = searches
                .get(first_since_birth)
                .is_some_and(|&search| search < (clause.pred.0, clause.erased));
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
        // The next look is put off in proportion to what this one cost.
        self.database.clauses.reclaim_at += self.choices.len() / 8 + self.stack_top() / 64;
    }

    /// Every word of the stacks that may be an address in an erased clause, sorted.
    /// An integer that looks like one only keeps that clause a little longer.
    fn addresses_in_erased_code(&self) -> Vec<u64> {
        let clauses = &self.database.clauses;
        let extents = clauses
            .erased
            .iter()
            .filter_map(|&id| clauses[id].code.as_ref())
            .map(extent);
        let Some((low, high)) = extents.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))
        else {
            return Vec::new();
        };
        let resumptions = self
            .choices
            .iter()
            .flat_map(|choice| [choice.alternative, choice.continuation]);
        let mut addresses: Vec<u64> = (resumptions
            .chain([self.continuation])
            .map(|code| code.to_cell()))
        .chain(self.stack[..self.stack_top()].iter().copied())
        .map(|cell| cell.bits())
        .filter(|address| (low..high).contains(address))
        .collect();
        addresses.sort_unstable();
        addresses
    }
}

fn extent(block: &Block) -> (u64, u64) {
    (block.start().to_cell().bits(), block.end().to_cell().bits())
}
