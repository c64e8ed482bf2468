//! [`TrackedHashMap`].

use super::keyed::keyed;
use super::map::tracked_map;
use crate::collections::check::{self, View};
use crate::collections::tracked::{self, ByHash, TrackedContainer};
use crate::collections::types;
use crate::contents::BagHash;
use crate::contract::explain::Entries;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::Index;
use std::collections::TryReserveError;
use std::collections::hash_map::{self, HashMap, RandomState};

/// A `HashMap` that notes what is written, so that a rule about every key costs what changed.
///
/// ```
/// use contracts_runtime::TrackedHashMap;
///
/// fn sum(balances: &TrackedHashMap<&str, i64>) -> i128 {
///     balances.total(|balances, name| balances[name])
/// }
///
/// let mut balances = TrackedHashMap::from([("bank", -50), ("shop", 50)]);
/// assert_eq!(sum(&balances), 0);
/// *balances.entry("shop").or_default() += 7;
/// assert_eq!(sum(&balances), 7); // Runs the rule at "shop".
/// ```
///
/// It dereferences to the plain map, and so has all its methods. After `insert`, `remove`,
/// `remove_entry`, `get_mut`, `get_disjoint_mut`, `entry` and `extend`, the next check runs a rule only where it read
/// or looked for those keys. After any other write, such as `retain` or `values_mut`, it runs
/// everywhere.
///
/// Those methods need `K: Clone`: a map that is checked and written keeps a clone of each key.
/// With the `off` feature it is the size of the plain map, and remembers nothing.
pub type TrackedHashMap<K, V, S = RandomState> = TrackedContainer<HashMap<K, V, S>, ByHash<K>>;

tracked_map!(TrackedHashMap, hash_map::HashMap, [Hash + Eq], S);
// A rule needs no `BuildHasher`, so neither can its report. That searches only a map's start for the
// value, which a contract that names the map shows in any case.
keyed! {
    [K: Hash + Eq, V, S] TrackedHashMap<K, V, S>, [Hash + Eq], keys,
    own: |_map, _key| None,
    value: |map, key| map.iter().take(1 << 12).find(|it| it.0 == key).map(|it| it.1),
    first: |_map, places| places.next()
}

impl<K, V> TrackedHashMap<K, V> {
    /// An empty map.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty map with room for `capacity` entries.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        HashMap::with_capacity(capacity).into()
    }
}

impl<K, V, S> TrackedHashMap<K, V, S> {
    /// As [`HashMap::with_hasher`].
    pub const fn with_hasher(hasher: S) -> Self {
        Self::unwatched(HashMap::with_hasher(hasher))
    }

    /// As [`HashMap::with_capacity_and_hasher`].
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        HashMap::with_capacity_and_hasher(capacity, hasher).into()
    }

    types::writes_all! { HashMap:
        clear();
        drain() -> hash_map::Drain<'_, K, V>;
        retain[F: FnMut(&K, &mut V) -> bool](keep: F);
        shrink_to_fit() where [K: Hash + Eq, S: BuildHasher];
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> TrackedHashMap<K, V, S> {
    /// As [`HashMap::get_disjoint_mut`].
    #[cfg(has_get_disjoint_mut)]
    #[clippy::msrv = "1.86"]
    pub fn get_disjoint_mut<Q, const N: usize>(&mut self, keys: [&Q; N]) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        self.modify_keys(self.len(), |map, touched| {
            keys.into_iter().for_each(|key| touched.value(key));
            map.get_disjoint_mut(keys)
        })
    }

    /// As [`HashMap::reserve`].
    pub fn reserve(&mut self, additional: usize) {
        self.modify_keys(self.len(), |map, _| map.reserve(additional));
    }

    /// As [`HashMap::try_reserve`].
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.modify_keys(self.len(), |map, _| map.try_reserve(additional))
    }
}
