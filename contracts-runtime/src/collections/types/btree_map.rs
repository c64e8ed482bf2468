//! [`TrackedBTreeMap`].

use super::keyed::{keyed, neighbours};
use super::map::tracked_map;
use crate::collections::check::{self, View};
use crate::collections::tracked::{self, ByOrder, TrackedContainer};
use crate::collections::types;
use crate::contents::BagHash;
use crate::contract::cost::Cause;
use crate::contract::explain::Entries;
use alloc::boxed::Box;
use alloc::collections::btree_map::{self, BTreeMap, OccupiedEntry, RangeMut};
use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;
use core::ops::Index;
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
/// `remove_entry`, `get_mut`, `entry`, `extend`, `range_mut`, `split_off` and the methods for the first and last
/// key, the next check runs a rule only where it read or looked for those keys. After any other
/// write, such as `retain` or `values_mut`, it runs everywhere.
///
/// Those methods need `K: Clone`: a map that is checked and written keeps two clones of each key.
/// With the `off` feature it is the size of the plain map, and remembers nothing.
///
/// Its view also has `before` and `after`, which depend on the gap between two keys. So does a search
/// for a key that is not there, unless keys are integers or strings: an insert anywhere in that gap
/// runs the rule again.
pub type TrackedBTreeMap<K, V> = TrackedContainer<BTreeMap<K, V>, ByOrder<K>>;

tracked_map!(TrackedBTreeMap, btree_map::BTreeMap, [Ord]);
keyed! {
    [K: Ord, V] TrackedBTreeMap<K, V>, [Ord], keys,
    own: |map, key| map.get_key_value(key).map(|it| it.0),
    value: |map, key| map.get(key),
    first: |map, places| places.min_by_key(|&it| map.present_key(it, map.len()))
}
neighbours!([K: Ord, V] TrackedBTreeMap<K, V>, |(key, _)| key);

impl<K, V> TrackedBTreeMap<K, V> {
    /// An empty map.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(BTreeMap::new())
    }

    /// As [`BTreeMap::split_off`].
    pub fn split_off<Q: Ord + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        self.split(
            self.len(),
            |map| map.split_off(key),
            |part| Box::new(part.keys()),
        )
        .into()
    }

    types::writes_all! { BTreeMap:
        clear();
        retain[F: FnMut(&K, &mut V) -> bool](keep: F) where [K: Ord];
    }

    /// As [`BTreeMap::append`]. It counts as a write to every key.
    pub fn append(&mut self, other: &mut BTreeMap<K, V>)
    where
        K: Ord,
    {
        self.all_mut().append(other);
    }
}

impl<K: Clone + Ord, V> TrackedBTreeMap<K, V> {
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
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub fn range_mut<Q, R>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        Q: Ord + ?Sized,
        K: Borrow<Q>,
        R: RangeBounds<Q>,
    {
        self.suspect(Cause::WideBorrow);
        // They are asked for once, as they might change.
        let bounds = (range.start_bound(), range.end_bound());
        self.modify_keys(self.len(), |map, touched| {
            if touched.is_noting() {
                map.range::<Q, _>(bounds)
                    .for_each(|(key, _)| touched.value::<K>(key));
            }
            map.range_mut::<Q, _>(bounds)
        })
    }
}
