//! [`TrackedHashMap`].

use super::map::tracked_map;
use crate::collections::tracked::{ByHash, TrackedContainer};
use core::hash::{BuildHasher, Hash};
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
/// `remove_entry`, `get_mut`, `entry` and `extend`, the next check runs a rule only where it read
/// or looked for those keys. After any other write, such as `retain` or `values_mut`, it runs
/// everywhere.
///
/// Those methods need `K: Clone`: a map that is checked and written keeps a clone of each key.
/// With the `off` feature it is the size of the plain map, and remembers nothing.
pub type TrackedHashMap<K, V, S = RandomState> = TrackedContainer<HashMap<K, V, S>, ByHash<K>>;

tracked_map!(TrackedHashMap, hash_map::HashMap, Eq, S);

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
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> TrackedHashMap<K, V, S> {
    /// As [`HashMap::reserve`].
    pub fn reserve(&mut self, additional: usize) {
        self.modify_keys(self.len(), |map, _| map.reserve(additional));
    }

    /// As [`HashMap::try_reserve`].
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.modify_keys(self.len(), |map, _| map.try_reserve(additional))
    }
}
