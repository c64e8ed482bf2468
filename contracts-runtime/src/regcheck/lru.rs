//! The paper's LRU cache: a hash table whose entries are the nodes of a doubly linked list.

use super::config::MAX_SIZE;
use super::hash::hash_address;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// Maps a node's address and a property `P` to a `V`; when full it drops the least recently used.
#[derive(Debug)]
pub struct Lru<P, V> {
    size: usize,
    /// Indices into `entries`, hashed by address alone: a node has few properties.
    index: HashTable<u32>,
    /// A ring, in which the oldest entry is the one before the newest.
    entries: Vec<Entry<P, V>>,
    newest: u32,
}

#[derive(Debug)]
struct Entry<P, V> {
    address: usize,
    property: P,
    value: V,
    older: u32,
    newer: u32,
}

impl<P: Copy + Eq, V> Lru<P, V> {
    /// A cache of at most `size` entries.
    pub fn new(size: usize) -> Self {
        Self {
            size: size.clamp(1, MAX_SIZE),
            index: HashTable::new(),
            entries: Vec::new(),
            newest: 0,
        }
    }

    /// The entry for this node and property, which becomes the most recently used.
    pub fn get(&mut self, address: usize, property: P) -> Option<&mut V> {
        let at = *self.index.find(hash_address(address), |&at| {
            let entry = &self.entries[at as usize];
            entry.address == address && entry.property == property
        })?;
        if at != self.newest {
            self.unlink(at);
            self.link_as_newest(at);
        }
        Some(&mut self.entry(at).value)
    }

    /// Adds an entry that [`get`](Self::get) did not find, and returns the one that it displaces.
    pub fn insert(&mut self, address: usize, property: P, value: V) -> Option<V> {
        let displaced = if self.entries.len() < self.size {
            let at = self.entries.len() as u32;
            self.entries.push(Entry {
                address,
                property,
                value,
                older: at,
                newer: at,
            });
            self.link_as_newest(at);
            None
        } else {
            // Turning the ring by one makes the oldest entry's place the newest.
            let oldest = self.entry(self.newest).newer;
            self.newest = oldest;
            let hash = hash_address(self.entry(oldest).address);
            if let Ok(indexed) = self.index.find_entry(hash, |&at| at == oldest) {
                indexed.remove();
            }
            let entry = self.entry(oldest);
            (entry.address, entry.property) = (address, property);
            Some(core::mem::replace(&mut entry.value, value))
        };
        let rehash = |&at: &u32| hash_address(self.entries[at as usize].address);
        (self.index).insert_unique(hash_address(address), self.newest, rehash);
        displaced
    }

    /// Drops every entry.
    pub fn clear(&mut self) {
        self.index.clear();
        self.newest = 0;
        self.entries.clear();
    }

    fn entry(&mut self, at: u32) -> &mut Entry<P, V> {
        &mut self.entries[at as usize]
    }

    fn unlink(&mut self, at: u32) {
        let Entry { older, newer, .. } = *self.entry(at);
        self.entry(older).newer = newer;
        self.entry(newer).older = older;
    }

    fn link_as_newest(&mut self, at: u32) {
        let older = core::mem::replace(&mut self.newest, at);
        let oldest = core::mem::replace(&mut self.entry(older).newer, at);
        self.entry(oldest).older = at;
        let entry = self.entry(at);
        (entry.older, entry.newer) = (older, oldest);
    }
}

#[cfg(test)]
mod tests {
    use super::Lru;

    /// The model is a list with the least recently used key first.
    #[test]
    fn evicts_as_a_plain_list_would() {
        for size in [1, 2, 3, 7] {
            let (mut cache, mut model) = (Lru::new(size), Vec::new());
            let mut seed = 1_u64;
            for round in 0..5000 {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let key = ((seed >> 40) as usize % 6, seed >> 63);
                let known = model.iter().position(|&other| other == key);
                assert_eq!(cache.get(key.0, key.1).copied(), known.map(|_| key));
                if let Some(at) = known {
                    model.remove(at);
                } else {
                    let oldest = (model.len() == size).then(|| model.remove(0));
                    assert_eq!(cache.insert(key.0, key.1, key), oldest);
                }
                model.push(key);
                if round % 1013 == 0 {
                    cache.clear();
                    model.clear();
                }
            }
        }
    }
}
