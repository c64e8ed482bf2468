//! [`TrackedIndexMap`].

use crate::collections::check::{self, Locate, View};
use crate::collections::tracked::{ByKey, Container, TrackedContainer, rule_methods};
use crate::collections::types;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hash::{BuildHasher, Hash};
use core::ops::{Index, IndexMut};
use indexmap::map::{self, Entry};
use indexmap::{Equivalent, IndexMap};

/// An [`IndexMap`] that notes what is written, so that a rule about every key costs what changed.
/// It needs the feature `indexmap`, and `K: Clone`.
///
/// A rule gets a reference to a key, and its view has indexing, `get` and `contains_key`. Only
/// `whole()` shows the order, so a write that moves entries does not count as a write to them.
///
/// After `insert`, `entry`, `extend`, `pop`, the removals, and a write to one value by key or by index,
/// the next check runs a rule only where it read or looked for those keys. After any other write it runs
/// everywhere.
#[cfg(not(contracts_no_std))]
pub type TrackedIndexMap<K, V, S = std::hash::RandomState> =
    TrackedContainer<IndexMap<K, V, S>, ByKey<K, 2>>;

/// An [`IndexMap`] that notes what is written.
#[cfg(contracts_no_std)]
pub type TrackedIndexMap<K, V, S> = TrackedContainer<IndexMap<K, V, S>, ByKey<K, 2>>;

impl<K: Clone + Hash + Eq, V, S: BuildHasher> Container for IndexMap<K, V, S> {
    type Key = K;
    type Value = V;

    fn look_up(&self, key: &K) -> Option<&V> {
        self.get(key)
    }

    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<K>> {
        self.keys()
    }

    fn key_count(&self) -> usize {
        self.len()
    }
}

#[cfg(not(contracts_no_std))]
impl<K, V> TrackedIndexMap<K, V> {
    /// An empty map.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty map with room for `capacity` entries.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        IndexMap::with_capacity(capacity).into()
    }
}

impl<K, V, S> TrackedIndexMap<K, V, S> {
    /// As [`IndexMap::with_hasher`].
    pub const fn with_hasher(hasher: S) -> Self {
        Self::unwatched(IndexMap::with_hasher(hasher))
    }

    /// As [`IndexMap::with_capacity_and_hasher`].
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        IndexMap::with_capacity_and_hasher(capacity, hasher).into()
    }

    types::reads! { IndexMap:
        len() -> usize;
        is_empty() -> bool;
    }

    types::writes_all! { IndexMap:
        clear();
        retain[F: FnMut(&K, &mut V) -> bool](keep: F);
    }

    types::lends_all! { WideBorrow, IndexMap:
        iter_mut() -> map::IterMut<'_, K, V>;
        values_mut() -> map::ValuesMut<'_, K, V>;
    }
}

/// Methods that change only the order or the capacity.
macro_rules! writes_none {
    ($($name:ident($($parameter:ident: $type:ty),*) $(where [$($bounds:tt)*])?;)*) => {$(
        #[doc = concat!("As [`IndexMap::", stringify!($name), "`].")]
        pub fn $name(&mut self, $($parameter: $type),*) $(where $($bounds)*)? {
            self.modify_keys(|map, _| map.$name($($parameter),*));
        }
    )*};
}

/// The three ways to remove an entry, by either way to close the gap.
macro_rules! removes {
    ($($value:ident, $entry:ident, $index:ident;)*) => {$(
        #[doc = concat!("As [`IndexMap::", stringify!($value), "`].")]
        pub fn $value<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<V> {
            self.$entry(key).map(|(_, value)| value)
        }

        #[doc = concat!("As [`IndexMap::", stringify!($entry), "`].")]
        pub fn $entry<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<(K, V)> {
            self.modify_keys(|map, touched| map.$entry(key).inspect(|it| touched.removed(&it.0)))
        }

        #[doc = concat!("As [`IndexMap::", stringify!($index), "`].")]
        pub fn $index(&mut self, index: usize) -> Option<(K, V)> {
            self.modify_keys(|map, touched| map.$index(index).inspect(|it| touched.removed(&it.0)))
        }
    )*};
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> TrackedIndexMap<K, V, S> {
    // The map's own key, since an entry can change the part of one that is not hashed.
    rule_methods!(&K, |view, key| view
        .collection
        .get_key_value(key)
        .map_or(key, |it| it.0));

    /// As [`IndexMap::insert`].
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.insert_full(key, value).1
    }

    /// As [`IndexMap::insert_full`].
    pub fn insert_full(&mut self, key: K, value: V) -> (usize, Option<V>) {
        self.modify_keys(|map, touched| {
            touched.only_key(&key);
            map.insert_full(key, value)
        })
    }

    /// As [`IndexMap::entry`], with the same `Entry`. It counts as a write to `key`.
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        // A vacant entry can also take another key's index. A check then finds a key too few.
        self.modify_keys(|map, touched| {
            touched.only_key(&key);
            map.entry(key)
        })
    }

    /// As [`IndexMap::get_mut`].
    pub fn get_mut<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<&mut V> {
        self.get_full_mut(key).map(|(_, _, value)| value)
    }

    /// As [`IndexMap::get_full_mut`].
    pub fn get_full_mut<Q: Hash + Equivalent<K> + ?Sized>(
        &mut self,
        key: &Q,
    ) -> Option<(usize, &K, &mut V)> {
        self.modify_keys(|map, touched| map.get_full_mut(key).inspect(|it| touched.value(it.1)))
    }

    /// As [`IndexMap::get_disjoint_mut`].
    pub fn get_disjoint_mut<Q, const N: usize>(&mut self, keys: [&Q; N]) -> [Option<&mut V>; N]
    where
        Q: Hash + Equivalent<K> + ?Sized,
    {
        self.modify_keys(|map, touched| {
            let own = keys.iter().filter_map(|key| map.get_key_value(*key));
            own.for_each(|(key, _)| touched.value(key));
            map.get_disjoint_mut(keys)
        })
    }

    /// As [`IndexMap::get_index_mut`].
    pub fn get_index_mut(&mut self, index: usize) -> Option<(&K, &mut V)> {
        self.modify_keys(|map, touched| map.get_index_mut(index).inspect(|it| touched.value(it.0)))
    }

    /// As [`IndexMap::first_mut`].
    pub fn first_mut(&mut self) -> Option<(&K, &mut V)> {
        self.get_index_mut(0)
    }

    /// As [`IndexMap::last_mut`].
    pub fn last_mut(&mut self) -> Option<(&K, &mut V)> {
        self.get_index_mut(self.len().checked_sub(1)?)
    }

    /// As [`IndexMap::pop`].
    pub fn pop(&mut self) -> Option<(K, V)> {
        self.swap_remove_index(self.len().checked_sub(1)?)
    }

    removes! {
        swap_remove, swap_remove_entry, swap_remove_index;
        shift_remove, shift_remove_entry, shift_remove_index;
    }

    writes_none! {
        reserve(additional: usize);
        swap_indices(a: usize, b: usize);
        move_index(from: usize, to: usize);
        reverse();
        sort_keys() where [K: Ord];
        sort_by(compare: impl FnMut(&K, &V, &K, &V) -> Ordering);
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher, Q: Hash + Equivalent<K> + ?Sized> IndexMut<&Q>
    for TrackedIndexMap<K, V, S>
{
    fn index_mut(&mut self, key: &Q) -> &mut V {
        self.get_mut(key).expect("no entry found for key")
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> IndexMut<usize> for TrackedIndexMap<K, V, S> {
    fn index_mut(&mut self, index: usize) -> &mut V {
        self.get_index_mut(index).expect("index out of bounds").1
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher> Extend<(K, V)> for TrackedIndexMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        entries
            .into_iter()
            .for_each(|(key, value)| _ = self.insert(key, value));
    }
}

#[cfg(not(contracts_no_std))]
impl<K: Hash + Eq, V, const N: usize> From<[(K, V); N]> for TrackedIndexMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::unwatched(entries.into())
    }
}

types::iterates!([K, V, S] TrackedIndexMap<K, V, S>, map::Iter<'a, K, V>, map::IterMut<'a, K, V>);

impl<'a, K: Clone + Hash + Eq, V, S: BuildHasher> View<'a, TrackedIndexMap<K, V, S>> {
    /// The value of `key`, if it has one.
    #[inline]
    pub fn get<Q: Hash + Equivalent<K> + ?Sized>(self, key: &Q) -> Option<&'a V> {
        let entry = self.collection.plain().get_key_value(key);
        self.context.read(|likely| match entry {
            Some((own, _)) => self.collection.locate(own, likely),
            None => self.collection.presence(key),
        });
        entry.map(|(_, value)| value)
    }

    /// Whether `key` has a value. The result does not depend on what that is.
    #[inline]
    pub fn contains_key<Q: Hash + Equivalent<K> + ?Sized>(self, key: &Q) -> bool {
        self.context.read(|_| self.collection.presence(key));
        self.collection.plain().contains_key(key)
    }
}

impl<K: Clone + Hash + Eq, V, S: BuildHasher, Q: Hash + Equivalent<K> + ?Sized> Index<&Q>
    for View<'_, TrackedIndexMap<K, V, S>>
{
    type Output = V;

    #[inline]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("no entry found for key")
    }
}
