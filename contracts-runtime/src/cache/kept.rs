//! The lasting entries of the `adaptive` policy: slots in fixed chunks, and a hash index into them.
//!
//! A table of the entries themselves could be more than half empty, and would need twice its memory
//! to grow. Dead entries are found by a hand that goes round the slots, a few for each insertion:
//! there are no long pauses, and a dead node's memory is freed just before it is wanted again.

use super::counted::Anchor;
use crate::regcheck::hash_address;
use hashbrown::HashTable;

const CHUNK: usize = 32;
/// The hand looks at this many slots at once, so that their nodes load side by side.
const STRIDE: usize = 16;
/// Slots passed for each insertion. With two, about a quarter of the entries are dead.
const SWEEP_RATE: usize = 2;
/// The hand passes one more slot for each so many bytes that a new entry may hold on to.
const BYTES_PER_EXTRA_SLOT: usize = 1024;

type Slots<A, V> = Vec<Box<[Option<(A, V)>; CHUNK]>>;

/// Maps the nodes that `A` anchors to a `V`.
pub(super) struct Kept<A, V> {
    slots: Slots<A, V>,
    /// A lookup confirms the address in the slot, so a wrong index could only cost a miss.
    index: HashTable<u32>,
    vacant: Vec<u32>,
    hand: usize,
    /// Slots that the hand is still to pass.
    owed: usize,
    /// Living entries that the hand has passed in this round. `len` cannot tell that the table is
    /// too large, since dead entries fill half of it for as long as insertions go on.
    living: usize,
}

impl<A, V> Default for Kept<A, V> {
    fn default() -> Self {
        Self {
            slots: Vec::new(),
            index: HashTable::new(),
            vacant: Vec::new(),
            hand: 0,
            owed: 0,
            living: 0,
        }
    }
}

#[inline(always)]
fn entry<A, V>(slots: &Slots<A, V>, at: u32) -> Option<&(A, V)> {
    slots.get(at as usize / CHUNK)?[at as usize % CHUNK].as_ref()
}

#[inline(always)]
fn address_at<A: Anchor, V>(slots: &Slots<A, V>, at: u32) -> usize {
    entry(slots, at).map_or(0, |(anchor, _)| anchor.address())
}

impl<A: Anchor, V> Kept<A, V> {
    pub(super) fn len(&self) -> usize {
        self.index.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.slots.len() * CHUNK * size_of::<Option<(A, V)>>() + self.index.allocation_size()
    }

    #[inline(always)]
    pub(super) fn get(&self, address: usize) -> Option<&V> {
        let mut found = None;
        self.index.find(hash_address(address), |&at| {
            found = entry(&self.slots, at).filter(|it| it.0.address() == address);
            found.is_some()
        })?;
        found.map(|(_, value)| value)
    }

    /// Adds an entry for a node of `node_bytes`. Returns whether that took more memory.
    #[inline]
    pub(super) fn insert(&mut self, anchor: A, value: V, node_bytes: usize) -> bool {
        self.owed += SWEEP_RATE + node_bytes / BYTES_PER_EXTRA_SLOT;
        if self.owed >= STRIDE {
            self.sweep();
        }
        let is_full = self.vacant.is_empty();
        self.place(anchor, value);
        is_full
    }

    #[inline]
    fn place(&mut self, anchor: A, value: V) {
        if self.index.len() == self.index.capacity() {
            self.reindex();
        }
        let at = self.vacant.pop().unwrap_or_else(|| self.add_chunk());
        *self.slot(at) = Some((anchor, value));
        self.add_to_index(at);
    }

    #[inline(always)]
    fn add_to_index(&mut self, at: u32) {
        let hash = |&at: &u32| hash_address(address_at(&self.slots, at));
        self.index.insert_unique(hash(&at), at, hash);
    }

    /// Makes room in an index that is full, mostly of the traces of removed entries. Left to
    /// itself it would double once it is half full of real ones, and hold both sizes meanwhile.
    #[cold]
    fn reindex(&mut self) {
        let wanted = self.len() + self.len() / 4 + 1;
        self.index = HashTable::new();
        self.index = HashTable::with_capacity(wanted);
        for at in 0..(self.slots.len() * CHUNK) as u32 {
            if entry(&self.slots, at).is_some() {
                self.add_to_index(at);
            }
        }
    }

    #[cold]
    fn add_chunk(&mut self) -> u32 {
        let first = (self.slots.len() * CHUNK) as u32;
        self.slots.push(Box::new([const { None }; CHUNK]));
        self.vacant.extend((first + 1..first + CHUNK as u32).rev());
        first
    }

    #[inline(always)]
    fn slot(&mut self, at: u32) -> &mut Option<(A, V)> {
        &mut self.slots[at as usize / CHUNK][at as usize % CHUNK]
    }

    pub(super) fn remove(&mut self, address: usize) -> Option<V> {
        let is_wanted = |&at: &u32| address_at(&self.slots, at) == address;
        let at = *self.index.find(hash_address(address), is_wanted)?;
        self.vacate(at).map(|(_, value)| value)
    }

    /// Leaves the table whole before the caller drops the entry, which may panic.
    #[inline]
    fn vacate(&mut self, at: u32) -> Option<(A, V)> {
        let entry = self.slot(at).take()?;
        let hash = hash_address(entry.0.address());
        if let Ok(indexed) = self.index.find_entry(hash, |&it| it == at) {
            indexed.remove();
        }
        self.vacant.push(at);
        Some(entry)
    }

    #[inline(never)]
    fn sweep(&mut self) {
        let slots = self.slots.len() * CHUNK;
        for _ in 0..std::mem::take(&mut self.owed).min(slots) / STRIDE {
            let first = self.hand;
            self.hand = (first + STRIDE) % slots;
            let stride = &self.slots[first / CHUNK][first % CHUNK..][..STRIDE];
            let mut dead = (stride.iter().enumerate()).fold(0_u32, |dead, (offset, slot)| {
                dead | u32::from(slot.as_ref().is_some_and(|it| it.0.is_dead())) << offset
            });
            self.living += stride.iter().flatten().count() - dead.count_ones() as usize;
            while dead != 0 {
                self.vacate(first as u32 + dead.trailing_zeros());
                dead &= dead - 1;
            }
            if self.hand == 0 && self.round_found_it_sparse() {
                return self.rebuild(|| true);
            }
        }
    }

    #[cold]
    fn round_found_it_sparse(&mut self) -> bool {
        let few = (self.slots.len() * CHUNK / 4).saturating_sub(CHUNK);
        let entries = self.slots.iter().flat_map(|chunk| chunk.iter().flatten());
        // The hand misses nodes that live for less than a round, so a low count is made again.
        std::mem::take(&mut self.living) < few && entries.filter(|it| !it.0.is_dead()).count() < few
    }

    /// Makes the table as small as it can be, with the living entries that `spare` accepts.
    #[cold]
    pub(super) fn rebuild(&mut self, mut spare: impl FnMut() -> bool) {
        for chunk in std::mem::take(self).slots {
            for (anchor, value) in (*chunk).into_iter().flatten() {
                if !anchor.is_dead() && spare() {
                    self.place(anchor, value);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, Kept};
    use crate::cache::counted::{Anchor, Counted};
    use std::cell::Cell;
    use std::collections::VecDeque;
    use std::rc::{Rc, Weak};

    #[derive(Default)]
    struct Nodes {
        kept: Kept<Weak<usize>, usize>,
        living: VecDeque<Rc<usize>>,
    }

    impl Nodes {
        /// Adds `count` nodes while the oldest die, so that at most `window` live.
        fn churn(&mut self, count: usize, window: usize) {
            for number in 0..count {
                let node = Rc::new(number);
                self.kept.insert(node.anchor(), number, 8);
                self.living.push_back(node);
                self.living
                    .drain(..self.living.len().saturating_sub(window));
            }
            let is_found = |node: &Rc<usize>| self.kept.get(node.address()) == Some(node);
            assert!(self.living.iter().all(is_found));
            let entries = self
                .kept
                .slots
                .iter()
                .flat_map(|chunk| chunk.iter().flatten());
            assert_eq!(entries.count(), self.kept.len());
        }

        fn slots(&self) -> usize {
            self.kept.slots.len() * CHUNK
        }
    }

    #[test]
    fn its_size_follows_the_living_nodes() {
        let mut nodes = Nodes::default();
        nodes.churn(1024, 1024);
        assert_eq!(nodes.slots(), 1024);
        nodes.churn(5000, 1024);
        assert!(nodes.slots() <= 2048, "{}", nodes.slots());
        // A table that is still a third full is not worth rebuilding.
        let slots = nodes.slots();
        nodes.churn(5000, slots / 3);
        assert_eq!(nodes.slots(), slots);
        nodes.churn(5000, 100);
        assert!(nodes.slots() <= 4 * (100 + 2 * CHUNK), "{}", nodes.slots());
    }

    #[test]
    fn an_insertion_looks_at_two_entries() {
        struct Watched<'a>(usize, &'a Cell<usize>);
        impl Anchor for Watched<'_> {
            fn address(&self) -> usize {
                self.0
            }

            fn is_dead(&self) -> bool {
                self.1.update(|looks| looks + 1);
                false
            }
        }
        let looks = Cell::new(0);
        let mut kept = Kept::default();
        for address in 1..=3000 {
            kept.insert(Watched(address, &looks), (), 8);
        }
        assert!((5000..=6000).contains(&looks.get()), "{looks:?}");
    }

    #[test]
    fn remove_takes_one_entry() {
        let mut nodes = Nodes::default();
        nodes.churn(300, 300);
        while let Some(node) = nodes.living.pop_front() {
            assert_eq!(nodes.kept.remove(node.address()), Some(*node));
            assert_eq!(nodes.kept.remove(node.address()), None);
            nodes.churn(0, 300);
        }
    }
}
