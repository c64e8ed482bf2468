//! The entries for one property of one pointer type.
//!
//! Most nodes that a persistent structure makes are garbage a few operations later. So under
//! `adaptive` a new entry waits in a small direct-mapped nursery, and moves to the growing table
//! only if its node is still alive when its slot is needed.

use super::deferred::DeferredDrops;
use super::lasting::LastingEntries;
use crate::cache::pointer::Counted;
use crate::regcheck::hash::hash_address;
use crate::regcheck::walk::HIT_WEIGHT;
use core::mem;

const NURSERY_BITS: u32 = 6;
/// A dead node's memory is held until its entry goes, so larger nodes skip the nursery, which does
/// not count against the cap.
const LARGEST_IN_NURSERY: usize = 4096;

/// Maps the nodes behind `P` to a `V`.
pub(super) struct NodeTable<P: Counted, V> {
    nursery: [Option<NurseryEntry<P::Anchor, V>>; 1 << NURSERY_BITS],
    pub(super) lasting: LastingEntries<P, V>,
}

struct NurseryEntry<A, V> {
    anchor: A,
    value: V,
    /// What a hit counts for. An entry that will not last passes its steps on to its ancestors.
    weight: u32,
    lasts: bool,
    node_bytes: u16,
}

/// A table, whatever its types. It holds anchors and `'static` values, nothing else.
pub(super) trait AnyTable {
    /// Takes out every entry for `address`, and tells whether there was one.
    fn release(&mut self, address: usize, deferred: &mut DeferredDrops) -> bool;
    /// Takes out some entries whose nodes are dead.
    fn sweep(&mut self, deferred: &mut DeferredDrops);
    /// Takes out everything.
    fn clear(&mut self, deferred: &mut DeferredDrops);
    /// Halves `bytes`, and returns how many living entries that cost.
    fn evict_half(&mut self, deferred: &mut DeferredDrops) -> u64;
    /// The memory that counts against the cap.
    fn bytes(&self) -> usize;
}

fn nursery_slot(address: usize) -> usize {
    (hash_address(address) >> (u64::BITS - NURSERY_BITS)) as usize
}

impl<P: Counted, V: 'static> NodeTable<P, V> {
    pub(super) fn new() -> Self {
        Self {
            nursery: core::array::from_fn(|_| None),
            lasting: LastingEntries::new(),
        }
    }

    /// The value for a node, and the weight of the hit.
    pub(super) fn get(&self, node: &P) -> Option<(&V, u32)> {
        match &self.nursery[nursery_slot(node.as_pointer().addr())] {
            Some(entry) if node.is_held_by(&entry.anchor) => Some((&entry.value, entry.weight)),
            _ => Some((self.lasting.get(node)?, HIT_WEIGHT)),
        }
    }

    /// Adds an entry, to be kept only briefly if it has a `passing_weight`. Returns whether that
    /// took more memory, and the value that it displaced.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        node: &P,
        value: V,
        passing_weight: Option<u32>,
        deferred: &mut DeferredDrops,
    ) -> (bool, Option<V>) {
        let node_bytes = size_of_val::<P::Target>(node);
        if node_bytes > LARGEST_IN_NURSERY {
            self.lasting
                .insert(node.anchor(), value, node_bytes, deferred);
            return (true, None);
        }
        let slot = nursery_slot(node.as_pointer().addr());
        let (mut has_grown, mut displaced) = (false, None);
        match &self.nursery[slot] {
            Some(old) if old.lasts && !P::is_dead(&old.anchor) => {
                has_grown = self.promote(slot, deferred)
            }
            // Copying a value out costs more than the rest of an insertion, so only a `drop` earns it.
            _ => {
                let old = self.nursery[slot].take().map(|old| old.value);
                displaced = old.filter(|_| mem::needs_drop::<V>());
            }
        }
        let entry = NurseryEntry {
            anchor: node.anchor(),
            value,
            weight: passing_weight.unwrap_or(HIT_WEIGHT),
            lasts: passing_weight.is_none(),
            node_bytes: node_bytes as u16,
        };
        // The slot is empty by now, which the compiler cannot see.
        mem::forget(self.nursery[slot].replace(entry));
        (has_grown, displaced)
    }

    #[inline(never)]
    fn promote(&mut self, slot: usize, deferred: &mut DeferredDrops) -> bool {
        let (lasting, entry) = (&mut self.lasting, self.nursery[slot].take());
        entry.is_some_and(|it| lasting.insert(it.anchor, it.value, it.node_bytes.into(), deferred))
    }

    fn empty_nursery(
        &mut self,
        must_go: impl Fn(&P::Anchor) -> bool,
        deferred: &mut DeferredDrops,
    ) {
        let slots = self.nursery.iter_mut();
        for entry in slots.filter_map(|slot| slot.take_if(|entry| must_go(&entry.anchor))) {
            deferred.push(entry.value);
        }
    }
}

impl<P: Counted, V: 'static> AnyTable for NodeTable<P, V> {
    fn release(&mut self, address: usize, deferred: &mut DeferredDrops) -> bool {
        let slot = &mut self.nursery[nursery_slot(address)];
        let entry = slot.take_if(|entry| P::anchored(&entry.anchor).addr() == address);
        let lasting = core::iter::from_fn(|| self.lasting.remove(address));
        let values = entry.map(|entry| entry.value).into_iter().chain(lasting);
        values.map(|value| deferred.push(value)).count() > 0
    }

    fn sweep(&mut self, deferred: &mut DeferredDrops) {
        self.empty_nursery(P::is_dead, deferred);
        self.lasting.sweep(deferred);
    }

    fn clear(&mut self, deferred: &mut DeferredDrops) {
        self.empty_nursery(|_| true, deferred);
        self.lasting.clear(deferred);
    }

    fn evict_half(&mut self, deferred: &mut DeferredDrops) -> u64 {
        let mut living = 0_u64;
        let spare = || {
            living += 1;
            living % 2 == 0
        };
        self.lasting.rebuild(spare, deferred);
        living.div_ceil(2)
    }

    fn bytes(&self) -> usize {
        self.lasting.bytes()
    }
}
