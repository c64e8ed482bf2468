//! Lasting entries: slots in fixed chunks, and a hash index into them.
//!
//! A table of the entries themselves could be more than half empty, and would need twice its memory
//! to grow. Dead entries are found by a cursor that goes round the slots, a few for each insertion:
//! there are no long pauses, and a dead node's memory is freed just before it is wanted again.

use super::deferred::DeferredDrops;
use super::index::AddressIndex;
use crate::cache::pointer::Counted;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

const CHUNK: usize = 32;
/// The cursor looks at this many slots at once, so that their nodes load side by side.
const STRIDE: usize = 16;
/// Chunks passed for each insertion. With two, about a quarter of the entries are dead.
const SWEEP_RATE: usize = 2;
/// The cursor passes one more slot for each so many bytes that a new entry may hold on to.
const BYTES_PER_EXTRA_SLOT: usize = 1024;
/// The most strides in one sweep, which bounds its pause.
const SWEEP_STRIDES: usize = 512;

type Chunks<A, V> = Vec<Box<[Option<(A, V)>; CHUNK]>>;

/// Maps the nodes behind `P` to a `V`.
pub(super) struct LastingEntries<P: Counted, V> {
    slots: Chunks<P::Anchor, V>,
    index: AddressIndex,
    /// The size of each slot's node, or just one size if all nodes have it.
    sizes: Vec<usize>,
    /// Their sum. It counts against the cap, since the nodes may have died.
    node_bytes: usize,
    cursor: usize,
    /// Chunks that the cursor is still to pass.
    owed: usize,
    /// Living entries that the cursor has passed in this round. Their number cannot tell that the
    /// table is too large, since dead ones fill half of it for as long as insertions go on.
    living: usize,
}

fn entry<A, V>(slots: &Chunks<A, V>, at: u32) -> Option<&(A, V)> {
    slots.get(at as usize / CHUNK)?[at as usize % CHUNK].as_ref()
}

impl<P: Counted, V: 'static> LastingEntries<P, V> {
    const SIZES_VARY: bool = size_of::<&P::Target>() > size_of::<usize>();

    pub(super) fn new() -> Self {
        Self {
            slots: Vec::new(),
            index: AddressIndex::new(),
            sizes: Vec::new(),
            node_bytes: 0,
            cursor: 0,
            owed: 0,
            living: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.capacity() * size_of::<Option<(P::Anchor, V)>>()
            + self.index.bytes()
            + size_of_val(self.sizes.as_slice())
            + self.node_bytes
    }

    fn capacity(&self) -> usize {
        self.slots.len() * CHUNK
    }

    fn size_index(at: usize) -> usize {
        if Self::SIZES_VARY { at } else { 0 }
    }

    pub(super) fn get(&self, node: &P) -> Option<&V> {
        let look = |at| entry(&self.slots, at).filter(|it| node.is_held_by(&it.0));
        Some(&self.index.find(node.as_pointer().addr(), look)?.1)
    }

    /// Adds an entry for a node of `bytes`. Returns whether that took more memory.
    #[inline]
    pub(super) fn insert(
        &mut self,
        anchor: P::Anchor,
        value: V,
        bytes: usize,
        deferred: &mut DeferredDrops,
    ) -> bool {
        self.owed += SWEEP_RATE + bytes / BYTES_PER_EXTRA_SLOT;
        if self.owed >= STRIDE {
            self.sweep_owed(deferred);
        }
        let is_full = self.index.is_full();
        self.place(anchor, value, bytes);
        is_full
    }

    #[inline]
    fn place(&mut self, anchor: P::Anchor, value: V, bytes: usize) {
        if self.index.is_full() {
            self.add_chunk();
        }
        let at = self.index.insert(P::anchored(&anchor).addr());
        *self.slot(at) = Some((anchor, value));
        self.sizes[Self::size_index(at as usize)] = bytes;
        self.node_bytes += bytes;
    }

    #[cold]
    fn add_chunk(&mut self) {
        let entries = self.slots.iter().flat_map(|chunk| chunk.iter().flatten());
        let addresses = entries.map(|(anchor, _)| P::anchored(anchor).addr());
        self.index.grow(CHUNK as u32, addresses);
        self.slots.push(Box::new([const { None }; CHUNK]));
        (self.sizes).resize(Self::size_index(self.capacity() - 1) + 1, 0);
    }

    fn slot(&mut self, at: u32) -> &mut Option<(P::Anchor, V)> {
        &mut self.slots[at as usize / CHUNK][at as usize % CHUNK]
    }

    pub(super) fn remove(&mut self, address: usize) -> Option<V> {
        let at = self.index.find(address, |at| {
            (P::anchored(&entry(&self.slots, at)?.0).addr() == address).then_some(at)
        })?;
        self.vacate(at)
    }

    #[inline(always)]
    fn vacate(&mut self, at: u32) -> Option<V> {
        let (anchor, value) = self.slot(at).take()?;
        self.index.remove(P::anchored(&anchor).addr(), at);
        self.node_bytes -= self.sizes[Self::size_index(at as usize)];
        Some(value)
    }

    #[inline(never)]
    fn sweep_owed(&mut self, deferred: &mut DeferredDrops) {
        for _ in 0..mem::take(&mut self.owed).min(self.capacity()) / STRIDE {
            self.stride(deferred);
        }
    }

    /// Moves the cursor without an insertion, and keeps it moving while most of what it meets is dead.
    pub(super) fn sweep(&mut self, deferred: &mut DeferredDrops) {
        for _ in 0..SWEEP_STRIDES.min(self.capacity() / STRIDE) {
            if !self.stride(deferred) {
                break;
            }
        }
    }

    /// Takes out the dead entries under the cursor, and tells whether no more lived there than died.
    #[inline(always)]
    fn stride(&mut self, deferred: &mut DeferredDrops) -> bool {
        let first = self.cursor;
        let Some(chunk) = self.slots.get(first / CHUNK) else {
            return false;
        };
        let stride = &chunk[first % CHUNK..][..STRIDE];
        let mut dead = (stride.iter().enumerate()).fold(0_u32, |dead, (offset, slot)| {
            dead | u32::from(slot.as_ref().is_some_and(|it| P::is_dead(&it.0))) << offset
        });
        let died = dead.count_ones() as usize;
        let living = stride.iter().flatten().count() - died;
        self.living += living;
        while dead != 0 {
            if let Some(value) = self.vacate(first as u32 + dead.trailing_zeros()) {
                deferred.push(value);
            }
            dead &= dead - 1;
        }
        self.cursor += STRIDE;
        if self.cursor == self.capacity() {
            self.end_round(deferred);
        }
        living <= died
    }

    #[cold]
    fn end_round(&mut self, deferred: &mut DeferredDrops) {
        self.cursor = 0;
        let few = (self.capacity() / 4).saturating_sub(CHUNK);
        let entries = self.slots.iter().flat_map(|chunk| chunk.iter().flatten());
        // The cursor misses nodes that live for less than a round, so a low count is made again.
        if mem::take(&mut self.living) < few
            && entries.filter(|it| !P::is_dead(&it.0)).count() < few
        {
            self.rebuild(|| true, deferred);
        }
    }

    pub(super) fn clear(&mut self, deferred: &mut DeferredDrops) {
        for chunk in mem::replace(self, Self::new()).slots {
            let entries = (*chunk).into_iter().flatten();
            entries.for_each(|(_, value)| deferred.push(value));
        }
    }

    /// Makes the table as small as it can be, with the living entries that `spare` accepts.
    #[cold]
    pub(super) fn rebuild(
        &mut self,
        mut spare: impl FnMut() -> bool,
        deferred: &mut DeferredDrops,
    ) {
        let Self { slots, sizes, .. } = mem::replace(self, Self::new());
        for (at, slot) in slots.into_iter().flat_map(|chunk| *chunk).enumerate() {
            match slot {
                Some((anchor, value)) if !P::is_dead(&anchor) && spare() => {
                    self.place(anchor, value, sizes[Self::size_index(at)]);
                }
                Some((_, value)) => deferred.push(value),
                None => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, Counted, DeferredDrops, LastingEntries, STRIDE};
    use std::collections::VecDeque;
    use std::rc::Rc;

    struct Nodes {
        lasting: LastingEntries<Rc<usize>, usize>,
        living: VecDeque<Rc<usize>>,
    }

    impl Nodes {
        fn new(count: usize) -> Self {
            let (lasting, living) = (LastingEntries::new(), VecDeque::new());
            let mut nodes = Self { lasting, living };
            nodes.churn(count, count);
            nodes
        }

        /// Adds `count` nodes while the oldest die, so that at most `window` live.
        fn churn(&mut self, count: usize, window: usize) {
            for number in 0..count {
                let node = Rc::new(number);
                (self.lasting).insert(node.anchor(), number, 8, &mut DeferredDrops::default());
                self.living.push_back(node);
                (self.living).drain(..self.living.len().saturating_sub(window));
            }
            let is_found = |node: &Rc<usize>| self.lasting.get(node) == Some(node);
            assert!(self.living.iter().all(is_found));
            let entries = (self.lasting.slots.iter()).flat_map(|chunk| chunk.iter().flatten());
            assert_eq!(self.lasting.node_bytes, 8 * entries.count());
        }
    }

    #[test]
    fn its_size_follows_the_living_nodes() {
        let mut nodes = Nodes::new(1024);
        assert_eq!(nodes.lasting.capacity(), 1024);
        nodes.churn(5000, 1024);
        let slots = nodes.lasting.capacity();
        assert!(slots <= 2048, "{slots}");
        // A table that is still a third full is not worth rebuilding.
        nodes.churn(5000, slots / 3);
        assert_eq!(nodes.lasting.capacity(), slots);
        nodes.churn(5000, 100);
        assert!(nodes.lasting.capacity() <= 4 * (100 + 2 * CHUNK));
    }

    #[test]
    fn the_cursor_passes_two_slots_for_an_insertion_and_a_stride_for_a_sweep() {
        let mut nodes = Nodes::new(3000);
        (nodes.lasting.cursor, nodes.lasting.owed) = (0, 0);
        nodes.churn(400, 3400);
        assert_eq!(nodes.lasting.cursor, 800);
        nodes.lasting.sweep(&mut DeferredDrops::default());
        assert_eq!(nodes.lasting.cursor, 800 + STRIDE);
    }

    #[test]
    fn remove_takes_one_entry() {
        let mut nodes = Nodes::new(300);
        while let Some(node) = nodes.living.pop_front() {
            assert_eq!(nodes.lasting.remove(node.as_pointer().addr()), Some(*node));
            assert_eq!(nodes.lasting.remove(node.as_pointer().addr()), None);
            nodes.churn(0, 300);
        }
    }
}
