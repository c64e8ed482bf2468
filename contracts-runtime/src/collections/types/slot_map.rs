//! [`TrackedSlotMap`].

use super::handles::handles;
use crate::collections::check::{self, Locate, View};
use crate::collections::tracked::{ByKey, Container, TrackedContainer, rule_methods};
use crate::collections::types;
use core::borrow::Borrow;
use core::ops::{Deref, Index, IndexMut};
use slotmap::{DefaultKey, Key, SlotMap, basic};

/// A [`SlotMap`] that notes what is written, so that a rule about every element costs what changed.
/// It needs the feature `slotmap`.
///
/// A rule gets a key, and its view has indexing, `get` and `contains_key`. A slot that is used again
/// has a new key, which is another place. After `insert`, `insert_with_key`, `try_insert_with_key`,
/// `remove`, indexing, `get_mut` and `get_disjoint_mut`, the next check runs a rule only where it read or
/// looked for those keys. After any other write it runs everywhere.
pub type TrackedSlotMap<K, V> = TrackedContainer<SlotMap<K, V>, ByKey<K, 1>>;

impl<K: Key, V> Container for SlotMap<K, V> {
    type Key = K;
    type Value = V;

    fn look_up(&self, key: &K) -> Option<&V> {
        self.get(*key)
    }

    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<K>> {
        self.keys()
    }

    fn key_count(&self) -> usize {
        self.len()
    }
}

handles!([K: Key, V] TrackedSlotMap<K, V>, SlotMap, K, contains_key);
types::iterates!([K: Key, V] TrackedSlotMap<K, V>, basic::Iter<'a, K, V>, basic::IterMut<'a, K, V>);

impl<V> TrackedSlotMap<DefaultKey, V> {
    /// An empty slot map.
    #[must_use]
    pub fn new() -> Self {
        Self::with_key()
    }

    /// An empty slot map with room for `capacity` elements.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_key(capacity)
    }
}

impl<K: Key, V> TrackedSlotMap<K, V> {
    /// As [`SlotMap::with_key`].
    #[must_use]
    pub fn with_key() -> Self {
        SlotMap::with_key().into()
    }

    /// As [`SlotMap::with_capacity_and_key`].
    #[must_use]
    pub fn with_capacity_and_key(capacity: usize) -> Self {
        SlotMap::with_capacity_and_key(capacity).into()
    }

    /// As [`SlotMap::insert_with_key`].
    pub fn insert_with_key<F: FnOnce(K) -> V>(&mut self, value: F) -> K {
        let Ok(key) =
            self.try_insert_with_key(|key| Ok::<_, core::convert::Infallible>(value(key)));
        key
    }

    /// As [`SlotMap::try_insert_with_key`].
    pub fn try_insert_with_key<F: FnOnce(K) -> Result<V, E>, E>(
        &mut self,
        value: F,
    ) -> Result<K, E> {
        self.modify_keys(|map, touched| {
            map.try_insert_with_key(value)
                .inspect(|key| touched.only_key(key))
        })
    }

    /// As [`SlotMap::remove`].
    pub fn remove(&mut self, key: K) -> Option<V> {
        self.modify_keys(|map, touched| map.remove(key).inspect(|_| touched.removed(&key)))
    }

    /// As [`SlotMap::get_disjoint_mut`].
    pub fn get_disjoint_mut<const N: usize>(&mut self, keys: [K; N]) -> Option<[&mut V; N]> {
        self.values_at(keys).get_disjoint_mut(keys)
    }

    types::writes_all! { SlotMap:
        drain() -> basic::Drain<'_, K, V>;
    }

    types::lends_all! { WideBorrow, SlotMap:
        iter_mut() -> basic::IterMut<'_, K, V>;
        values_mut() -> basic::ValuesMut<'_, K, V>;
    }
}
