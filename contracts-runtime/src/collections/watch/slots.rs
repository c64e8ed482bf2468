//! Numbers a map's keys, so that its tables can be arrays as a vector's are. The keys themselves
//! are kept by the map, which knows their type.

use super::Place;
use super::prefetch::prefetch;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ptr;
use hashbrown::HashTable;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Slot {
    pub(crate) hash: u32,
    pub(crate) place: Place,
}

impl Slot {
    #[inline(always)]
    pub(crate) fn presence(self) -> Place {
        Place::presence(self.hash as usize)
    }
}

/// The address of a key inside its map.
pub(crate) struct Lent(pub(crate) *const ());

// SAFETY: it is followed only through a reference to the map that holds the key.
unsafe impl Send for Lent {}
// SAFETY: as above.
unsafe impl Sync for Lent {}

#[derive(Default)]
pub struct Slots {
    table: HashTable<Slot>,
    free: Vec<Place>,
    /// The last key to be written. No other has a slot without being in the map.
    latest: Option<Slot>,
    seed: u64,
    /// Each slot's key, until the first write.
    pub(crate) lent: Vec<Lent>,
}

impl Slots {
    pub(crate) fn of<'a, K: Hash + 'a>(keys: impl ExactSizeIterator<Item = &'a K>) -> Self {
        let lent = Vec::with_capacity(keys.len() + 1);
        let mut slots = Self {
            table: HashTable::with_capacity(keys.len()),
            // Where addresses are random, this keeps keys from being chosen to collide.
            seed: mix(lent.as_ptr() as u64, ptr::from_ref(&lent) as u64),
            lent,
            ..Self::default()
        };
        for key in keys {
            slots.add(slots.hash(key));
            slots.lent.push(Lent(ptr::from_ref(key).cast()));
        }
        slots
    }

    /// One more than the greatest place there has been.
    #[inline(always)]
    pub(crate) fn places(&self) -> usize {
        self.table.len() + self.free.len()
    }

    #[inline(always)]
    pub(crate) fn hash<Q: Hash + ?Sized>(&self, key: &Q) -> u32 {
        let mut hasher = Mixer(self.seed);
        key.hash(&mut hasher);
        hasher.finish() as u32
    }

    #[inline(always)]
    pub(crate) fn find(&self, hash: u32, is_key: impl Fn(Place) -> bool) -> Option<Place> {
        let is_match = |slot: &Slot| slot.hash == hash && is_key(slot.place);
        Some(self.table.find(spread(hash), is_match)?.place)
    }

    /// The same for a key that is known to have a slot. If only one has its hash, no key is looked at.
    #[inline(always)]
    pub(crate) fn find_present(&self, hash: u32, is_key: impl Fn(Place) -> bool) -> Option<Place> {
        let mut slots = self
            .table
            .iter_hash(spread(hash))
            .filter(|slot| slot.hash == hash);
        let first = slots.next()?.place;
        match slots.next() {
            None => Some(first),
            Some(_) => self.find(hash, is_key),
        }
    }

    /// Asks for the memory where the slot most likely is.
    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: u32) {
        let bucket = self
            .table
            .get_bucket(hash as usize & (self.table.num_buckets() - 1));
        bucket.inspect(|slot| prefetch(ptr::from_ref(*slot).addr()));
    }

    pub(crate) fn add(&mut self, hash: u32) -> Place {
        let place = self.free.pop().unwrap_or(Place::at(self.table.len()));
        (self.table).insert_unique(spread(hash), Slot { hash, place }, |it| spread(it.hash));
        place
    }

    /// Notes that the coming write may leave the map with or without this key.
    #[inline(always)]
    pub(crate) fn unsettle(&mut self, hash: u32, place: Place) {
        self.latest = Some(Slot { hash, place });
    }

    /// The slot of a key that is not among the map's `keys`, if there is one.
    #[inline(always)]
    pub(crate) fn vacated(&self, keys: usize) -> Option<Slot> {
        if self.table.len() > keys {
            self.latest
        } else {
            None
        }
    }

    /// Frees that slot.
    #[inline(always)]
    pub(crate) fn settle(&mut self, keys: usize) -> Option<Slot> {
        self.vacated(keys)?;
        self.free_latest()
    }

    fn free_latest(&mut self) -> Option<Slot> {
        let latest = self.latest.take()?;
        let entry = (self.table).find_entry(spread(latest.hash), |it| *it == latest);
        entry.ok()?.remove();
        self.free.push(latest.place);
        Some(latest)
    }
}

/// The table uses both ends of a hash.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

#[inline(always)]
fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// A `BTreeMap` has no hasher, and a `HashMap`'s would double the cost of each read and write.
struct Mixer(u64);

macro_rules! words {
    ($($write:ident($word:ty)),*) => {$(
        #[inline(always)]
        fn $write(&mut self, word: $word) {
            self.0 = mix(self.0, word as u64);
        }
    )*};
}

impl Hasher for Mixer {
    words!(
        write_u8(u8),
        write_u16(u16),
        write_u32(u32),
        write_u64(u64),
        write_usize(usize)
    );

    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        self.write_u64((bytes.iter()).fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        mix(self.0, 0)
    }
}
