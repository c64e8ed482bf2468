//! Finds a table's slots by address: hash chains, threaded through one number for each slot.
//!
//! Entries come and go all the time here. `hashbrown` leaves a trace of each that went and must be
//! rebuilt for them, which made a checked insert into a persistent tree a twentieth slower.

use crate::regcheck::hash::hash_address;
use alloc::vec::Vec;

const END: u32 = u32::MAX;

pub(super) struct AddressIndex {
    /// The first slot of each chain. Their number is 0 or a power of two.
    heads: Vec<u32>,
    /// For each slot, the next in its chain or, if it is vacant, the next vacant one.
    links: Vec<u32>,
    vacant: u32,
}

impl AddressIndex {
    pub(super) const fn new() -> Self {
        Self {
            heads: Vec::new(),
            links: Vec::new(),
            vacant: END,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        (self.heads.capacity() + self.links.capacity()) * size_of::<u32>()
    }

    pub(super) fn is_full(&self) -> bool {
        self.vacant == END
    }

    fn chain(&self, address: usize) -> usize {
        (hash_address(address) >> 32) as usize & self.heads.len().wrapping_sub(1)
    }

    /// The first answer that `look` has for a slot that may hold `address`.
    pub(super) fn find<R>(&self, address: usize, look: impl Fn(u32) -> Option<R>) -> Option<R> {
        let mut at = *self.heads.get(self.chain(address))?;
        loop {
            if let Some(found) = look(at) {
                return Some(found);
            }
            at = *self.links.get(at as usize)?;
        }
    }

    /// Gives `address` a vacant slot. The index must not be full.
    #[inline]
    pub(super) fn insert(&mut self, address: usize) -> u32 {
        let at = self.vacant;
        self.vacant = self.link(address, at);
        at
    }

    /// Puts a slot first in its chain, and returns the link that it had.
    fn link(&mut self, address: usize, at: u32) -> u32 {
        let chain = self.chain(address);
        let next = core::mem::replace(&mut self.heads[chain], at);
        core::mem::replace(&mut self.links[at as usize], next)
    }

    /// Vacates the slot that `address` was given.
    #[inline]
    pub(super) fn remove(&mut self, address: usize, at: u32) {
        let next = core::mem::replace(&mut self.links[at as usize], self.vacant);
        self.vacant = at;
        let chain = self.chain(address);
        let mut link = &mut self.heads[chain];
        while *link != at {
            let before = *link as usize;
            link = &mut self.links[before];
        }
        *link = next;
    }

    /// Adds vacant slots to a full index, whose slots hold `addresses` in order.
    pub(super) fn grow(&mut self, slots: u32, addresses: impl Iterator<Item = usize>) {
        let first = self.links.len() as u32;
        if self.links.len() + slots as usize > self.heads.len() {
            let chains = (self.links.len() + slots as usize).next_power_of_two();
            // Freed first, so that the two sizes are never held together.
            self.heads = Vec::new();
            self.heads = alloc::vec![END; chains];
            (0..)
                .zip(addresses)
                .for_each(|(at, address)| _ = self.link(address, at));
        }
        if self.links.len() == self.links.capacity() {
            (self.links).reserve_exact((self.links.len() / 8).next_multiple_of(slots as usize));
        }
        self.links.extend((first + 1..first + slots).chain([END]));
        self.vacant = first;
    }
}
