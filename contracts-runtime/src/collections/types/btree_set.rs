//! [`TrackedBTreeSet`].

use super::keyed::{keyed, neighbours};
use super::set::tracked_set;
use crate::collections::check::{self, View};
use crate::collections::tracked::{self, ByOrder, TrackedContainer};
use crate::collections::types;
use crate::contents::BagHash;
use crate::contract::explain::Entries;
use alloc::boxed::Box;
use alloc::collections::btree_set::{self, BTreeSet};
use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;

/// A `BTreeSet` that notes what is written, so that a rule about every element costs what changed.
///
/// ```
/// use contracts_runtime::TrackedBTreeSet;
///
/// fn are_spaced(times: &TrackedBTreeSet<u32>) -> bool {
///     times.every(|times, time| times.after(time).is_none_or(|next| next - time >= 5))
/// }
///
/// let mut times: TrackedBTreeSet<u32> = (0..1000).map(|n| 10 * n).collect();
/// assert!(are_spaced(&times));
/// times.insert(52);
/// assert!(!are_spaced(&times)); // Runs the rule at 50 and 52.
/// ```
///
/// It dereferences to the plain set, and so has all its methods. After `insert`, `replace`, `remove`,
/// `take`, `pop_first`, `pop_last` and `extend`, which need `K: Clone`, and after `split_off`, the next
/// check runs a rule only at those elements and where it looked for them. After any other write it
/// runs everywhere. Searches depend on gaps as in a [`TrackedBTreeMap`](crate::TrackedBTreeMap).
pub type TrackedBTreeSet<K> = TrackedContainer<BTreeSet<K>, ByOrder<K>>;

tracked_set!(TrackedBTreeSet, btree_set::BTreeSet, [Ord]);
keyed! {
    [K: Ord] TrackedBTreeSet<K>, [Ord], iter,
    own: |set, key| set.get(key),
    value: |_set, key| Some(key),
    first: |set, places| places.min_by_key(|&it| set.present_key(it, set.len()))
}
neighbours!([K: Ord] TrackedBTreeSet<K>, |key| key);

impl<K> TrackedBTreeSet<K> {
    /// An empty set.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(BTreeSet::new())
    }

    /// As [`BTreeSet::split_off`].
    pub fn split_off<Q: Ord + ?Sized>(&mut self, value: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        self.split(
            self.len(),
            |set| set.split_off(value),
            |part| Box::new(part.iter()),
        )
        .into()
    }

    types::writes_all! { BTreeSet:
        append(other: &mut BTreeSet<K>) where [K: Ord];
    }
}

impl<K: Clone + Ord> TrackedBTreeSet<K> {
    /// As [`BTreeSet::pop_first`].
    pub fn pop_first(&mut self) -> Option<K> {
        self.modify_keys(self.len(), |set, touched| {
            set.pop_first().inspect(|it| touched.removed(it))
        })
    }

    /// As [`BTreeSet::pop_last`].
    pub fn pop_last(&mut self) -> Option<K> {
        self.modify_keys(self.len(), |set, touched| {
            set.pop_last().inspect(|it| touched.removed(it))
        })
    }
}
