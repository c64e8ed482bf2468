//! The paper's direct-mapped cache: the address, modulo the size, picks the one slot.

use super::config::MAX_SIZE;
use alloc::vec::Vec;

/// Maps a node's address and a property `P` to a `V`; a collision replaces the older entry.
#[derive(Debug)]
pub struct Direct<P, V> {
    slots: Vec<Option<(usize, P, V)>>,
}

impl<P: Copy + Eq, V> Direct<P, V> {
    /// A cache of `size` slots. Give it addresses divided by their alignment, or most slots
    /// stay empty.
    pub fn new(size: usize) -> Self {
        Self {
            slots: (0..size.clamp(1, MAX_SIZE)).map(|_| None).collect(),
        }
    }

    /// The entry for this node and property.
    pub fn get(&mut self, address: usize, property: P) -> Option<&mut V> {
        let index = address % self.slots.len();
        match &mut self.slots[index] {
            Some((at, of, value)) if *at == address && *of == property => Some(value),
            _ => None,
        }
    }

    /// Adds an entry, and returns the one that it displaces.
    pub fn insert(&mut self, address: usize, property: P, value: V) -> Option<V> {
        let index = address % self.slots.len();
        let displaced = self.slots[index].replace((address, property, value));
        displaced.map(|(_, _, value)| value)
    }

    /// Drops every entry.
    pub fn clear(&mut self) {
        self.slots.fill_with(|| None);
    }
}

#[cfg(test)]
mod tests {
    use super::Direct;

    #[test]
    fn an_address_displaces_only_its_own_slot() {
        for size in [3, 4] {
            let mut cache = Direct::new(size);
            for address in 0..size {
                assert_eq!(cache.insert(address, 'p', address), None);
            }
            assert_eq!(cache.insert(size + 1, 'p', 9), Some(1));
            assert_eq!(cache.get(1, 'p'), None);
            assert_eq!(cache.get(size + 1, 'q'), None);
            assert_eq!(cache.get(size + 1, 'p'), Some(&mut 9));
            assert_eq!(cache.get(2, 'p'), Some(&mut 2));
            cache.clear();
            assert_eq!(cache.get(2, 'p'), None);
        }
    }
}
