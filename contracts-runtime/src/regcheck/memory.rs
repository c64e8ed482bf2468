//! What RegCheck asks of a cache.

use super::walk::Walk;

/// A remembered verdict.
pub struct Hit<V> {
    /// What the check gave.
    pub verdict: V,
    /// The steps that the hit counts for: the price of a lookup, or, if the entry is soon to be
    /// forgotten, the steps that it stands for.
    pub weight: u32,
}

/// The place in a cache for one property of one node, within the context `C`.
pub trait Memory<C: ?Sized> {
    /// What checking the node gives.
    type Verdict;

    /// Whether an entry costs so little that `adaptive` gives every node one.
    const ADMITS_ALL: bool = false;

    /// The walk that this node is part of.
    fn walk(context: &C) -> &Walk;

    /// Whether a shortcut has already counted the visit, and found no entry.
    #[inline(always)]
    fn is_known_miss(&self) -> bool {
        false
    }

    /// The paper's `CacheLookup`.
    fn recall(&self, context: &mut C) -> Option<Hit<Self::Verdict>>;

    /// The paper's `CacheInsert`, offered a verdict that took `weight` steps. A failed check is
    /// offered too. Returns whether the entry will last, so that ancestors may count on it.
    fn remember(&self, context: &mut C, verdict: &Self::Verdict, weight: u32) -> bool;

    /// Under `audit`, compares a hit with the same check done uncached, and stops on a difference.
    fn audit(&self, context: &mut C, remembered: &Self::Verdict, fresh: &Self::Verdict);
}
