//! Which entry the paper's fixed-size caches forget next, among all properties and types.

use crate::regcheck::config::{CacheConfig, Policy};
use crate::regcheck::direct::Direct;
use crate::regcheck::lru::Lru;
use core::any::TypeId;

/// An entry, by its table and its node's address.
pub(super) type EntryKey = (TypeId, usize);

pub(super) enum EvictionOrder {
    Lru(Lru<TypeId, EntryKey>),
    Direct(Direct<TypeId, EntryKey>),
}

/// The smallest step between two nodes: each has two counts before its value.
const NODE_SPACING: usize = 2 * size_of::<usize>();

impl EvictionOrder {
    pub(super) fn new(config: &CacheConfig) -> Self {
        match config.policy {
            Policy::Direct => Self::Direct(Direct::new(config.size)),
            _ => Self::Lru(Lru::new(config.size)),
        }
    }

    /// Notes a use, and tells whether the entry is listed.
    #[inline(never)]
    pub(super) fn touch(&mut self, (table, address): EntryKey) -> bool {
        match self {
            Self::Lru(lru) => lru.get(address / NODE_SPACING, table).is_some(),
            Self::Direct(direct) => direct.get(address / NODE_SPACING, table).is_some(),
        }
    }

    /// Lists an entry, and gives the one that must go for it.
    pub(super) fn admit(&mut self, key @ (table, address): EntryKey) -> Option<EntryKey> {
        // An entry that was released, or whose node died, is still listed.
        if self.touch(key) {
            return None;
        }
        match self {
            Self::Lru(lru) => lru.insert(address / NODE_SPACING, table, key),
            Self::Direct(direct) => direct.insert(address / NODE_SPACING, table, key),
        }
    }
}
