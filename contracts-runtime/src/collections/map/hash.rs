//! [`TrackedHashMap`], the one collection that needs std.

use super::common::tracked_map;
use super::keyed::{Keyed, Plain};
use super::regtype::regtype_map;
use crate::collections::check;
use crate::collections::watch::{Place, Watched};
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::{Deref, DerefMut, Index};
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
pub struct TrackedHashMap<K, V, S = RandomState>(Keyed<HashMap<K, V, S>, K>);

tracked_map!(TrackedHashMap, hash_map::HashMap, Eq, S);
regtype_map!(TrackedHashMap, HashMap, S);

impl<K, V> TrackedHashMap<K, V> {
    /// An empty map.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty map with room for `capacity` entries.
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        HashMap::with_capacity(capacity).into()
    }
}

impl<K, V, S> TrackedHashMap<K, V, S> {
    /// As [`HashMap::with_hasher`].
    #[inline]
    pub const fn with_hasher(hasher: S) -> Self {
        Self(Keyed::new(HashMap::with_hasher(hasher)))
    }

    /// As [`HashMap::with_capacity_and_hasher`].
    #[inline]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        HashMap::with_capacity_and_hasher(capacity, hasher).into()
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> TrackedHashMap<K, V, S> {
    /// As [`HashMap::reserve`].
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.0.write(|map| map.reserve(additional), |_, ()| {});
    }

    /// As [`HashMap::try_reserve`].
    #[inline]
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.0.write(|map| map.try_reserve(additional), |_, _| {})
    }
}

#[cfg(feature = "serde")]
super::serde::serde_map!(TrackedHashMap, [Hash + Eq], S: BuildHasher + Default);
