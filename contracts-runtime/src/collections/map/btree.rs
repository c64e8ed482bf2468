//! [`TrackedBTreeMap`].

use super::common::tracked_map;
use super::keyed::{Keyed, Plain};
use super::regtype::regtype_map;
use crate::collections::check;
use crate::collections::watch::{Place, Watched};
use alloc::collections::btree_map::{self, BTreeMap, OccupiedEntry, RangeMut};
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut, Index, RangeBounds};

/// A `BTreeMap` that notes what is written, so that a rule about every key costs what changed.
///
/// ```
/// use contracts_runtime::TrackedBTreeMap;
///
/// type Names = TrackedBTreeMap<u32, &'static str>;
///
/// fn have_customers(orders: &TrackedBTreeMap<u32, u32>, customers: &Names) -> bool {
///     orders.every_with(customers, |orders, customers, id| customers.contains_key(&orders[id]))
/// }
///
/// let mut customers = Names::from([(1, "shop"), (2, "bank")]);
/// let orders = TrackedBTreeMap::from([(100, 1), (101, 2)]);
/// assert!(have_customers(&orders, &customers));
/// customers.remove(&2);
/// assert!(!have_customers(&orders, &customers)); // Runs the rule at 101.
/// ```
///
/// It dereferences to the plain map, and so has all its methods. After `insert`, `remove`,
/// `remove_entry`, `get_mut`, `entry`, `extend`, `range_mut` and the methods for the first and last
/// key, the next check runs a rule only where it read or looked for those keys. After any other
/// write, such as `retain` or `values_mut`, it runs everywhere.
///
/// Those methods need `K: Clone + Hash`: a map that is checked and written keeps a clone of each
/// key in a hash table. So keys that `Ord` finds equal must be `==` and hash alike, as the standard
/// traits ask. With the `off` feature it is the size of the plain map, and remembers nothing.
pub struct TrackedBTreeMap<K, V>(Keyed<BTreeMap<K, V>, K>);

tracked_map!(TrackedBTreeMap, btree_map::BTreeMap, Ord);
regtype_map!(TrackedBTreeMap, BTreeMap);

impl<K, V> TrackedBTreeMap<K, V> {
    /// An empty map.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self(Keyed::new(BTreeMap::new()))
    }

    /// As [`BTreeMap::split_off`]. It counts as a write to every key.
    pub fn split_off<Q: Ord + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        self.0.all_mut().split_off(key).into()
    }
}

impl<K: Clone + Hash + Ord, V> TrackedBTreeMap<K, V> {
    /// As [`BTreeMap::first_entry`].
    #[inline]
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.0.write(BTreeMap::first_entry, |notes, entry| {
            entry.iter().for_each(|it| notes.own(it.key()))
        })
    }

    /// As [`BTreeMap::last_entry`].
    #[inline]
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.0.write(BTreeMap::last_entry, |notes, entry| {
            entry.iter().for_each(|it| notes.own(it.key()))
        })
    }

    /// As [`BTreeMap::pop_first`].
    #[inline]
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        self.0
            .remove(BTreeMap::pop_first, |notes, (key, _)| notes.own(key))
    }

    /// As [`BTreeMap::pop_last`].
    #[inline]
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        self.0
            .remove(BTreeMap::pop_last, |notes, (key, _)| notes.own(key))
    }

    /// As [`BTreeMap::range_mut`]. It counts as a write to every key in the range.
    #[inline]
    pub fn range_mut<Q, R>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
        R: RangeBounds<Q>,
    {
        let bounds = (range.start_bound(), range.end_bound());
        self.0.write(
            |map| &*map,
            |notes, map| {
                map.range::<Q, _>(bounds)
                    .for_each(|(key, _)| notes.own(key))
            },
        );
        self.0.write(|map| map.range_mut::<Q, _>(bounds), |_, _| {})
    }
}

impl<K: Hash, V: Hash> Hash for TrackedBTreeMap<K, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.get().hash(state);
    }
}

impl<K: PartialOrd, V: PartialOrd> PartialOrd for TrackedBTreeMap<K, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.get().partial_cmp(other)
    }
}

impl<K: Ord, V: Ord> Ord for TrackedBTreeMap<K, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.get().cmp(other)
    }
}

#[cfg(feature = "serde")]
super::serde::serde_map!(TrackedBTreeMap, [Ord]);
