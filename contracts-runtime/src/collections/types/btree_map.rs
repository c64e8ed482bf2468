//! [`TrackedBTreeMap`].

use super::map::tracked_map;
use crate::collections::tracked::{ByHash, TrackedContainer};
use alloc::collections::btree_map::{self, BTreeMap, OccupiedEntry, RangeMut};
use core::borrow::Borrow;
use core::hash::Hash;
use core::ops::RangeBounds;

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
pub type TrackedBTreeMap<K, V> = TrackedContainer<BTreeMap<K, V>, ByHash<K>>;

tracked_map!(TrackedBTreeMap, btree_map::BTreeMap, Ord);

impl<K, V> TrackedBTreeMap<K, V> {
    /// An empty map.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(BTreeMap::new())
    }

    /// As [`BTreeMap::split_off`]. It counts as a write to every key.
    pub fn split_off<Q: Ord + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        self.all_mut().split_off(key).into()
    }
}

impl<K: Clone + Hash + Ord, V> TrackedBTreeMap<K, V> {
    /// As [`BTreeMap::first_entry`].
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.modify_keys(self.len(), |map, touched| {
            map.first_entry().inspect(|it| touched.key(it.key()))
        })
    }

    /// As [`BTreeMap::last_entry`].
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        self.modify_keys(self.len(), |map, touched| {
            map.last_entry().inspect(|it| touched.key(it.key()))
        })
    }

    /// As [`BTreeMap::pop_first`].
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        self.modify_keys(self.len(), |map, touched| {
            map.pop_first().inspect(|it| touched.removed(&it.0))
        })
    }

    /// As [`BTreeMap::pop_last`].
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        self.modify_keys(self.len(), |map, touched| {
            map.pop_last().inspect(|it| touched.removed(&it.0))
        })
    }

    /// As [`BTreeMap::range_mut`]. It counts as a write to every key in the range.
    pub fn range_mut<Q, R>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
        R: RangeBounds<Q>,
    {
        // They are asked for once, as they might change.
        let bounds = (range.start_bound(), range.end_bound());
        self.modify_keys(self.len(), |map, touched| {
            let mut keys = touched.is_noting().then(|| map.range::<Q, _>(bounds));
            while let Some((key, _)) = keys.as_mut().and_then(Iterator::next) {
                touched.value::<K>(key);
            }
            map.range_mut::<Q, _>(bounds)
        })
    }
}
