//! Tells the database which erased clauses the stacks still refer to.

use super::Machine;
use crate::database::Search;

impl Machine {
    /// Frees the erased clauses that no search can see and no call can return into.
    /// It runs as a predicate is entered, when all that refers to them is on the stacks.
    pub(super) fn reclaim_clauses(&mut self) {
        let addresses = self.addresses_in_erased_code();
        // The next look is put off in proportion to what this one cost.
        let delay = self.choices.len() / 8 + self.stack_top() / 64;
        let searches = (self.choices.iter())
            .filter(|choice| choice.alternative == self.stubs.retry_clauses())
            .map(|choice| Search::from_cells(&self.stack[choice.top - Search::CELLS..]));
        self.database.reclaim(searches, &addresses, delay);
    }

    /// Every word of the stacks that may be an address in an erased clause, sorted.
    /// An integer that looks like one only keeps that clause a little longer.
    fn addresses_in_erased_code(&self) -> Vec<u64> {
        let Some(erased) = self.database.erased_code() else {
            return Vec::new();
        };
        let resumptions = (self.choices.iter())
            .flat_map(|choice| [choice.alternative, choice.continuation])
            .chain([self.continuation]);
        let mut addresses: Vec<u64> = (resumptions.map(|code| code.to_cell()))
            .chain(self.stack[..self.stack_top()].iter().copied())
            .map(|cell| cell.bits())
            .filter(|address| erased.contains(address))
            .collect();
        addresses.sort_unstable();
        addresses
    }
}
