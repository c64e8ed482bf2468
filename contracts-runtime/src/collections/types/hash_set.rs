//! [`TrackedHashSet`].

use super::keyed::keyed;
use super::set::tracked_set;
use crate::collections::check::{self, View};
use crate::collections::tracked::{self, ByHash, TrackedContainer};
use crate::collections::types;
use crate::contents::BagHash;
use crate::contract::explain::Entries;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use std::collections::TryReserveError;
use std::collections::hash_set::{self, HashSet};
use std::hash::RandomState;

/// A `HashSet` that notes what is written, so that a rule about every element costs what changed.
///
/// ```
/// use contracts_runtime::TrackedHashSet;
///
/// fn are_apart(open: &TrackedHashSet<u32>, closed: &TrackedHashSet<u32>) -> bool {
///     open.every_with(closed, |_, closed, id| !closed.contains(id))
/// }
///
/// let (open, mut closed) = ((0..1000).collect(), TrackedHashSet::new());
/// assert!(are_apart(&open, &closed));
/// closed.insert(7);
/// assert!(!are_apart(&open, &closed)); // Runs the rule at 7.
/// ```
///
/// It dereferences to the plain set, and so has all its methods. After `insert`, `replace`, `remove`,
/// `take` and `extend`, which need `K: Clone`, the next check runs a rule only at those elements and
/// where it looked for them. After any other write it runs everywhere.
pub type TrackedHashSet<K, S = RandomState> = TrackedContainer<HashSet<K, S>, ByHash<K>>;

tracked_set!(TrackedHashSet, hash_set::HashSet, [Hash + Eq], S);
keyed! {
    [K: Hash + Eq, S] TrackedHashSet<K, S>, [Hash + Eq], iter,
    own: |_set, _key| None,
    value: |_set, key| Some(key),
    first: |_set, places| places.next()
}

impl<K> TrackedHashSet<K> {
    /// An empty set.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty set with room for `capacity` elements.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        HashSet::with_capacity(capacity).into()
    }
}

impl<K, S> TrackedHashSet<K, S> {
    /// As [`HashSet::with_hasher`].
    pub const fn with_hasher(hasher: S) -> Self {
        Self::unwatched(HashSet::with_hasher(hasher))
    }

    /// As [`HashSet::with_capacity_and_hasher`].
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        HashSet::with_capacity_and_hasher(capacity, hasher).into()
    }

    types::writes_all! { HashSet:
        drain() -> hash_set::Drain<'_, K>;
        shrink_to_fit() where [K: Hash + Eq, S: BuildHasher];
    }
}

impl<K: Clone + Hash + Eq, S: BuildHasher> TrackedHashSet<K, S> {
    /// As [`HashSet::reserve`].
    pub fn reserve(&mut self, additional: usize) {
        self.modify_keys(self.len(), |set, _| set.reserve(additional));
    }

    /// As [`HashSet::try_reserve`].
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.modify_keys(self.len(), |set, _| set.try_reserve(additional))
    }
}
