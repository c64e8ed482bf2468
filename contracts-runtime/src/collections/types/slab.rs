//! [`TrackedSlab`].

use super::handles::handles;
use crate::collections::check::{self, Locate, View};
use crate::collections::tracked::{ByKey, Container, TrackedContainer, rule_methods};
use crate::collections::types;
use core::borrow::Borrow;
use core::ops::{Deref, Index, IndexMut};
use slab::{GetDisjointMutError, Slab, VacantEntry};

/// A [`Slab`] that notes what is written, so that a rule about every element costs what changed.
/// It needs the feature `slab`.
///
/// A rule gets a `usize`, and its view has indexing, `get` and `contains`. After `insert`,
/// `vacant_entry`, `remove`, `try_remove`, indexing, `get_mut`, `get2_mut` and `get_disjoint_mut`, the next
/// check runs a rule only where it read or looked for those keys. After any other write it runs everywhere.
pub type TrackedSlab<V> = TrackedContainer<Slab<V>, ByKey<usize, 1>>;

impl<V> Container for Slab<V> {
    type Key = usize;
    type Value = V;

    fn look_up(&self, key: &usize) -> Option<&V> {
        self.get(*key)
    }

    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<usize>> {
        self.iter().map(|(key, _)| key)
    }

    fn key_count(&self) -> usize {
        self.len()
    }
}

handles!([V] TrackedSlab<V>, Slab, usize, contains);
types::iterates!([V] TrackedSlab<V>, slab::Iter<'a, V>, slab::IterMut<'a, V>);

impl<V> TrackedSlab<V> {
    /// An empty slab.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(Slab::new())
    }

    /// An empty slab with room for `capacity` elements.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Slab::with_capacity(capacity).into()
    }

    /// As [`Slab::vacant_entry`].
    pub fn vacant_entry(&mut self) -> VacantEntry<'_, V> {
        self.modify_keys(|slab, touched| {
            touched.only_key(&slab.vacant_key());
            slab.vacant_entry()
        })
    }

    /// As [`Slab::try_remove`].
    pub fn try_remove(&mut self, key: usize) -> Option<V> {
        self.modify_keys(|slab, touched| slab.try_remove(key).inspect(|_| touched.removed(&key)))
    }

    /// As [`Slab::remove`].
    #[track_caller]
    pub fn remove(&mut self, key: usize) -> V {
        self.try_remove(key).expect("invalid key")
    }

    /// As [`Slab::get2_mut`].
    pub fn get2_mut(&mut self, a: usize, b: usize) -> Option<(&mut V, &mut V)> {
        self.values_at([a, b]).get2_mut(a, b)
    }

    /// As [`Slab::get_disjoint_mut`].
    pub fn get_disjoint_mut<const N: usize>(
        &mut self,
        keys: [usize; N],
    ) -> Result<[&mut V; N], GetDisjointMutError> {
        self.values_at(keys).get_disjoint_mut(keys)
    }

    types::writes_all! { Slab:
        drain() -> slab::Drain<'_, V>;
        shrink_to_fit();
        compact[F: FnMut(&mut V, usize, usize) -> bool](rekey: F);
    }

    types::lends_all! { WideBorrow, Slab:
        iter_mut() -> slab::IterMut<'_, V>;
    }
}
