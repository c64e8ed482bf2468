//! The `adaptive` policy's entries for one property of one pointer type.
//!
//! Most nodes that a persistent structure makes are garbage a few operations later. So a new entry
//! waits in a small direct-mapped nursery, and moves to the growing table only if its node is
//! still alive when its slot is needed.

use super::counted::{Anchor, Counted};
use super::kept::Kept;
use super::shelves::{Entries, Lock};
use crate::regcheck::hash_address;
use crate::regcheck::walk::HIT_WEIGHT;
use std::marker::PhantomData;

const NURSERY_BITS: u32 = 6;
/// A dead node's memory is held until its entry goes, so larger nodes skip the nursery, which is
/// never swept.
const LARGEST_IN_NURSERY: usize = 4096;

/// Maps the nodes that `A` anchors to what the property `K` gave for them.
pub struct Adaptive<K: ?Sized, A, V> {
    nursery: [Option<Young<A, V>>; 1 << NURSERY_BITS],
    kept: Kept<A, V>,
    /// The usual size of a node in `kept`. It counts against the cap, since the node may have died.
    node_bytes: usize,
    /// Values of entries that another thread released, and may not drop.
    orphans: Vec<V>,
    property: PhantomData<fn(&K)>,
}

struct Young<A, V> {
    anchor: A,
    value: V,
    /// What a hit counts for. An entry that will not last passes its steps on to its ancestors.
    weight: u32,
    lasts: bool,
    node_bytes: u16,
}

impl<K: ?Sized, A, V> Default for Adaptive<K, A, V> {
    fn default() -> Self {
        Self {
            nursery: std::array::from_fn(|_| None),
            kept: Kept::default(),
            node_bytes: 0,
            orphans: Vec::new(),
            property: PhantomData,
        }
    }
}

#[inline(always)]
fn nursery_slot(address: usize) -> usize {
    (hash_address(address) >> (u64::BITS - NURSERY_BITS)) as usize
}

impl<K: ?Sized, A: Anchor, V> Adaptive<K, A, V> {
    /// The value for a node, and the weight of the hit.
    #[inline(always)]
    pub(super) fn get(&self, address: usize) -> Option<(&V, u32)> {
        match &self.nursery[nursery_slot(address)] {
            Some(young) if young.anchor.address() == address => Some((&young.value, young.weight)),
            _ => Some((self.kept.get(address)?, HIT_WEIGHT)),
        }
    }

    /// Adds an entry, to be kept only briefly if it has a `passing_weight`. Returns whether that
    /// took more memory.
    #[inline(always)]
    pub(super) fn insert<P>(&mut self, node: &P, value: &V, passing_weight: Option<u32>) -> bool
    where
        P: Counted<Anchor = A>,
        V: Clone,
    {
        if <P::Lock<()>>::IS_SHARED && !self.orphans.is_empty() {
            self.drop_orphans();
        }
        let node_bytes = size_of_val::<P::Target>(node);
        if node_bytes > LARGEST_IN_NURSERY {
            // Even in a vacant slot, a few of these could hold more than the cap.
            self.keep(node.anchor(), value.clone(), node_bytes);
            return true;
        }
        let slot = nursery_slot(node.address());
        let is_survivor = |old: &mut Young<A, V>| old.lasts && !old.anchor.is_dead();
        let has_grown = self.nursery[slot].as_mut().is_some_and(is_survivor) && self.promote(slot);
        self.nursery[slot] = Some(Young {
            anchor: node.anchor(),
            value: value.clone(),
            weight: passing_weight.unwrap_or(HIT_WEIGHT),
            lasts: passing_weight.is_none(),
            node_bytes: node_bytes as u16,
        });
        has_grown
    }

    #[inline(never)]
    fn promote(&mut self, slot: usize) -> bool {
        let young = self.nursery[slot].take();
        young.is_some_and(|it| self.keep(it.anchor, it.value, it.node_bytes.into()))
    }

    fn keep(&mut self, anchor: A, value: V, node_bytes: usize) -> bool {
        self.node_bytes = match self.kept.len() {
            0 => node_bytes,
            _ => self.node_bytes.midpoint(node_bytes),
        };
        self.kept.insert(anchor, value, node_bytes)
    }
}

impl<K: ?Sized, A: Anchor, V> Entries for Adaptive<K, A, V> {
    fn release(&mut self, address: usize) {
        let slot = &mut self.nursery[nursery_slot(address)];
        let young = slot.take_if(|young| young.anchor.address() == address);
        self.orphans.extend(young.map(|young| young.value));
        (self.orphans).extend(std::iter::from_fn(|| self.kept.remove(address)));
    }

    #[cold]
    fn drop_orphans(&mut self) {
        self.orphans.clear();
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn bytes(&self) -> usize {
        self.kept.bytes() + self.kept.len() * self.node_bytes
    }

    fn evict_half(&mut self) -> u64 {
        let mut living = 0_u64;
        self.kept.rebuild(|| {
            living += 1;
            living.is_multiple_of(2)
        });
        living.div_ceil(2)
    }
}
