//! The `adaptive` policy's entries for one property of one pointer type.
//!
//! Most nodes that a persistent structure makes are garbage a few operations later. So a new entry
//! waits in a small direct-mapped nursery, and moves to the growing table only if its node is
//! still alive when its slot is needed.

use super::counted::Anchor;
use super::shelves::Entries;
use crate::regcheck::{Hit, hash_address};
use hashbrown::HashTable;
use std::marker::PhantomData;

const NURSERY_BITS: u32 = 6;
/// A dead node's memory is held until its entry goes, so larger nodes skip the nursery, which is
/// never swept.
const LARGEST_IN_NURSERY: usize = 4096;
/// However few entries are alive, this many bytes of them may be added between sweeps.
const SWEEP_SLACK: usize = 4096;

/// Maps the nodes that `A` anchors to what the property `K` gave for them.
pub struct Adaptive<K: ?Sized, A, V> {
    nursery: [Option<Young<A, V>>; 1 << NURSERY_BITS],
    kept: HashTable<(A, V)>,
    /// The memory that `kept` answers for, nodes included, since they may have died.
    bytes: usize,
    sweep_at_bytes: usize,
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
            kept: HashTable::new(),
            bytes: 0,
            sweep_at_bytes: SWEEP_SLACK,
            orphans: Vec::new(),
            property: PhantomData,
        }
    }
}

#[inline(always)]
fn nursery_slot(address: usize) -> usize {
    (hash_address(address) >> (u64::BITS - NURSERY_BITS)) as usize
}

fn hash_entry<A: Anchor, V>(entry: &(A, V)) -> u64 {
    hash_address(entry.0.address())
}

impl<K: ?Sized, A: Anchor, V> Adaptive<K, A, V> {
    #[inline(always)]
    pub(super) fn get(&self, address: usize) -> Option<Hit<V>>
    where
        V: Clone,
    {
        let (value, weight) = match &self.nursery[nursery_slot(address)] {
            Some(young) if young.anchor.address() == address => (&young.value, young.weight),
            _ => {
                let is_wanted = |entry: &(A, V)| entry.0.address() == address;
                (&self.kept.find(hash_address(address), is_wanted)?.1, 1)
            }
        };
        let verdict = value.clone();
        Some(Hit { verdict, weight })
    }

    /// Adds an entry, to be kept only briefly if it has a `passing_weight`. Returns whether that
    /// led to a sweep.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        anchor: A,
        value: V,
        node_bytes: usize,
        passing_weight: Option<u32>,
    ) -> bool {
        if node_bytes > LARGEST_IN_NURSERY {
            return self.keep(anchor, value, node_bytes);
        }
        let displaced = self.nursery[nursery_slot(anchor.address())].replace(Young {
            anchor,
            value,
            weight: passing_weight.unwrap_or(1),
            lasts: passing_weight.is_none(),
            node_bytes: node_bytes as u16,
        });
        match displaced {
            Some(old) if old.lasts && !old.anchor.is_dead() => {
                self.keep(old.anchor, old.value, old.node_bytes.into())
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn keep(&mut self, anchor: A, value: V, node_bytes: usize) -> bool {
        let entry = (anchor, value);
        (self.kept).insert_unique(hash_entry(&entry), entry, hash_entry);
        // The table is between half and fully loaded.
        self.bytes += node_bytes + 2 * size_of::<(A, V)>();
        let is_due = self.bytes > self.sweep_at_bytes;
        if is_due {
            self.sweep(|_| true);
        }
        is_due
    }

    /// Drops dead entries, and the living ones that `spare` turns down.
    #[cold]
    fn sweep(&mut self, mut spare: impl FnMut(&A) -> bool) {
        let bytes_per_entry = self.bytes / self.kept.len().max(1);
        (self.kept).retain(|(anchor, _)| !anchor.is_dead() && spare(anchor));
        self.orphans.clear();
        let living = self.kept.len();
        if living < self.kept.capacity() / 4 {
            self.kept.shrink_to(living + living / 2, hash_entry);
        }
        self.bytes = living * bytes_per_entry;
        self.sweep_at_bytes = self.bytes + (self.bytes / 2).max(SWEEP_SLACK);
    }
}

impl<K: ?Sized, A: Anchor, V> Entries for Adaptive<K, A, V> {
    fn release(&mut self, address: usize) {
        let slot = &mut self.nursery[nursery_slot(address)];
        let young = slot.take_if(|young| young.anchor.address() == address);
        self.orphans.extend(young.map(|young| young.value));
        let is_wanted = |entry: &(A, V)| entry.0.address() == address;
        while let Ok(entry) = self.kept.find_entry(hash_address(address), is_wanted) {
            self.orphans.push(entry.remove().0.1);
        }
    }

    fn drop_orphans(&mut self) {
        self.orphans.clear();
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn bytes(&self) -> usize {
        self.sweep_at_bytes - SWEEP_SLACK
    }

    fn evict_half(&mut self) -> u64 {
        let mut living = 0_u64;
        self.sweep(|_| {
            living += 1;
            living.is_multiple_of(2)
        });
        living.div_ceil(2)
    }
}
