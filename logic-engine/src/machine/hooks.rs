//! Where the machine tells the cache and the proofs what it is doing to the heap.

use super::{Machine, Relocation};

impl Machine {
    /// The heap and the trail are about to be cut back to these lengths.
    #[inline(always)]
    pub(super) fn before_undo(&mut self, heap: usize, trail: usize) {
        self.checks.cache.before_undo(&mut self.heap, heap, trail);
    }

    /// `setarg/3` is about to change the cell at this address.
    #[inline(always)]
    pub(crate) fn before_overwrite(&mut self, address: usize) {
        self.database.end_proofs();
        self.checks.cache.before_overwrite(&mut self.heap, address);
    }

    /// A collection has moved cells and shortened the trail.
    pub(super) fn after_collect(&mut self, relocation: &Relocation) {
        self.checks
            .cache
            .after_collect(&self.heap, |address| relocation.forward(address));
    }
}
