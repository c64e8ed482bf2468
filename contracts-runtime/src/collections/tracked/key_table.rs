//! A hash table that gives each key a place, and tells the key at a place.

use crate::collections::watch::{Place, Watch, Watched, grown_to};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{Hash, Hasher};
use core::ptr;
use hashbrown::HashTable;

#[derive(Clone, Copy, PartialEq)]
struct KeySlot {
    hash: u32,
    place: Place,
}

/// An `R` is a key, or points to one.
pub(super) struct KeyTable<R> {
    pub(super) index: KeyIndex,
    /// By place.
    pub(super) keys: Vec<Option<R>>,
}

pub(super) struct KeyIndex {
    slots: HashTable<KeySlot>,
    free: Vec<Place>,
    /// The keys that the last write may have left out of the container. No other has a place without
    /// being there.
    unsettled: Vec<KeySlot>,
    seed: u64,
}

impl KeyIndex {
    /// One more than the greatest place there has been.
    fn places(&self) -> usize {
        self.slots.len() + self.free.len()
    }

    #[inline]
    fn hash<Q: Hash + ?Sized>(&self, key: &Q) -> u32 {
        hash(self.seed, key) as u32
    }

    /// Where a read of whether `key` is there is recorded. A write to its value does not touch that.
    pub(super) fn presence<Q: Hash + ?Sized>(&self, key: &Q) -> Place {
        Place::presence(self.hash(key) as usize)
    }

    /// The place of `key`, or of its absence.
    pub(super) fn locate<Q: Hash + ?Sized>(&self, key: &Q, is_at: impl Fn(Place) -> bool) -> Place {
        let hash = self.hash(key);
        self.find(hash, is_at)
            .unwrap_or(Place::presence(hash as usize))
    }

    #[inline]
    fn find(&self, hash: u32, is_at: impl Fn(Place) -> bool) -> Option<Place> {
        let is_match = |slot: &KeySlot| slot.hash == hash && is_at(slot.place);
        Some(self.slots.find(spread(hash), is_match)?.place)
    }

    /// The place and the presence of the last key to be written, if the container, which has so many
    /// keys, lacks any that has a place.
    #[inline]
    pub(super) fn vacated(&self, count: usize) -> Option<(Place, Place)> {
        let slot = (self.slots.len() > count).then(|| self.unsettled.last())??;
        Some((slot.place, Place::presence(slot.hash as usize)))
    }

    /// A container of `count` keys, as a check finds it.
    #[inline]
    pub(super) fn watched<'a>(&self, watch: &'a Watch, count: usize) -> Watched<'a> {
        Watched {
            watch,
            places: self.places(),
            vacated: self.vacated(count).map(|(_, presence)| [presence; 3]),
        }
    }

    fn add(&mut self, hash: u32) -> Place {
        let place = self.free.pop().unwrap_or(Place::at(self.slots.len()));
        (self.slots).insert_unique(spread(hash), KeySlot { hash, place }, |it| spread(it.hash));
        place
    }
}

impl<R> KeyTable<R> {
    /// Numbers the keys in the order in which they come. `keep` makes an `R` of each.
    pub(super) fn of<K: Hash, B: Borrow<K>>(
        keys: impl Iterator<Item = B>,
        count: usize,
        keep: impl Fn(B) -> R,
    ) -> Self {
        let mut kept = Vec::with_capacity(count + 1);
        let mut index = KeyIndex {
            slots: HashTable::with_capacity(count),
            free: Vec::new(),
            unsettled: Vec::new(),
            // Where addresses are random, this keeps keys from being chosen to collide.
            seed: mix(kept.as_ptr() as u64, ptr::from_ref(&kept) as u64),
        };
        for key in keys {
            index.add(index.hash(key.borrow()));
            kept.push(Some(keep(key)));
        }
        Self { index, keys: kept }
    }
}

/// Those of these that take the watch note a write, and give false if that has reset the watch.
impl<K> KeyTable<K> {
    #[inline]
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> (u32, Option<Place>)
    where
        K: Borrow<Q>,
    {
        let is_at = |place: Place| self.keys[place.index()].as_ref().map(K::borrow) == Some(key);
        let hash = self.index.hash(key);
        (hash, self.index.find(hash, is_at))
    }

    /// For a key that stays, if it is there.
    pub(super) fn value<Q: Hash + Eq + ?Sized>(&mut self, key: &Q, watch: &mut Watch) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).1.is_none_or(|place| {
            watch.prefetch(place);
            watch.note(place)
        })
    }

    /// For a key that goes, if it is there.
    pub(super) fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q, watch: &mut Watch) -> bool
    where
        K: Borrow<Q>,
    {
        let (hash, place) = self.find(key);
        place.is_none_or(|place| self.free(KeySlot { hash, place }, watch))
    }

    /// For a key that may come or go. It has a place at least until the next write.
    pub(super) fn key(&mut self, key: &K, watch: &mut Watch) -> bool
    where
        K: Clone + Hash + Eq,
    {
        let (hash, found) = self.find(key);
        let place = found.unwrap_or_else(|| {
            let place = self.index.add(hash);
            *grown_to(&mut self.keys, place, || None) = Some(key.clone());
            place
        });
        self.index.unsettled.push(KeySlot { hash, place });
        watch.prefetch(place);
        watch.note(place) && (found.is_some() || watch.note(Place::presence(hash as usize)))
    }

    /// Frees the places of the keys that the last write left out of a container of `count` keys.
    pub(super) fn settle(
        &mut self,
        count: usize,
        is_gone: impl Fn(&K) -> bool,
        watch: &mut Watch,
    ) -> bool {
        while self.index.slots.len() > count {
            let Some(slot) = self.index.unsettled.pop() else {
                break;
            };
            let key = self.keys[slot.place.index()].as_ref();
            if key.is_some_and(&is_gone) && !self.free(slot, watch) {
                return false;
            }
        }
        self.index.unsettled.clear();
        self.index.slots.len() == count || watch.give_up()
    }

    /// Whether settling would leave as many keys as there are. If not, a write did more than it said.
    #[inline]
    pub(super) fn accounts_for(&self, count: usize, is_gone: impl Fn(&K) -> bool) -> bool {
        let is_gone =
            |slot: &&KeySlot| self.keys[slot.place.index()].as_ref().is_some_and(&is_gone);
        let mut gone = self.index.unsettled.iter().filter(is_gone);
        (count..self.index.slots.len()).all(|_| gone.next().is_some())
            && self.index.slots.len() >= count
    }

    fn free(&mut self, slot: KeySlot, watch: &mut Watch) -> bool {
        if let Ok(entry) = (self.index.slots).find_entry(spread(slot.hash), |it| *it == slot) {
            entry.remove();
            self.index.free.push(slot.place);
        }
        self.keys[slot.place.index()] = None;
        watch.note(slot.place) && watch.note(Place::presence(slot.hash as usize))
    }
}

/// The table uses both ends of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

#[inline]
fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
fn hash<Q: Hash + ?Sized>(seed: u64, key: &Q) -> u64 {
    let mut hasher = KeyHasher(seed);
    key.hash(&mut hasher);
    hasher.finish()
}

/// A hash that needs no table.
pub(crate) fn fingerprint<Q: Hash + ?Sized>(key: &Q) -> u64 {
    hash(1, key)
}

/// Not every container has a hasher, and a `HashMap`'s would double the cost of each read and write.
struct KeyHasher(u64);

macro_rules! words {
    ($($write:ident($word:ty)),*) => {$(
        #[inline]
        fn $write(&mut self, word: $word) {
            self.0 = mix(self.0, word as u64);
        }
    )*};
}

impl Hasher for KeyHasher {
    words!(write_u8(u8), write_u16(u16), write_u32(u32));
    words!(write_u64(u64), write_usize(usize));

    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        self.write_u64((bytes.iter()).fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn finish(&self) -> u64 {
        mix(self.0, 0)
    }
}
