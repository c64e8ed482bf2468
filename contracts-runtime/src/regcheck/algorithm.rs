//! RegCheck(x, t, d), Algorithm 1 of the paper.
//!
//! A store and the type `K` stand for the paper's node `x` and type `t`, and the thread's walk holds
//! `d`. `descend` matches the constructor and checks the arguments, to any depth.

use super::steps::{deeper, uncached, with_room};
use super::walk::{HIT_WEIGHT, Walk};

/// One node's way to keep a `V` for as long as it is unchanged. The type `K` stands for the property.
pub trait Store<V>: Copy {
    /// Whether an entry is so cheap that `adaptive` gives every node one.
    const ADMITS_ALL: bool = false;

    /// Whether a check may reach the node by several ways, and count on an entry to notice.
    fn may_be_shared(self) -> bool;

    /// False if it is plain, without a look in any table, that there is no entry.
    fn may_have_entry(self) -> bool {
        true
    }

    /// The paper's `CacheLookup`. Unless the store admits all, a hit adds its weight to the walk.
    /// Unlike an `Option`, this form lets a summary be cloned straight into its place.
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R;

    /// The paper's `CacheInsert`, for a verdict that took `weight` steps. Returns whether the entry
    /// will last, so that the node's ancestors may count on it.
    fn remember<K: ?Sized>(self, verdict: &V, weight: u32) -> bool;
}

/// `None` is for a node that is never remembered.
impl<V, S: Store<V>> Store<V> for Option<S> {
    const ADMITS_ALL: bool = S::ADMITS_ALL;

    fn may_be_shared(self) -> bool {
        self.is_some_and(S::may_be_shared)
    }

    fn may_have_entry(self) -> bool {
        self.is_some_and(S::may_have_entry)
    }

    #[inline(always)]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        match self {
            Some(store) => store.recall::<K, R>(hit, miss),
            None => miss(),
        }
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, verdict: &V, weight: u32) -> bool {
        matches!(self, Some(store) if store.remember::<K>(verdict, weight))
    }
}

/// Checks one node. Under `audit`, a hit is done again uncached, and `audit` gets both verdicts.
pub fn reg_check<K: ?Sized, C, V: Clone>(
    context: &mut C,
    store: impl Store<V>,
    audit: impl FnOnce(&C, &V, &V),
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    let walk = Walk::current();
    walk.count_visits(1);
    let recall = || store.recall::<K, _>(|it| Some(it.clone()), || None);
    match (walk.admission().caches && store.may_have_entry())
        .then(recall)
        .flatten()
    {
        None => check_missed::<K, _, _, _>(context, store, descend),
        Some(remembered) if !walk.admission().audits => remembered,
        Some(remembered) => {
            let fresh = match cfg!(contracts_no_std) {
                // The cache cannot be put out of sight there, so each hit below is audited in turn.
                true => descend(context),
                false => uncached(context, Walk::of, |it| {
                    check_missed::<K, _, _, _>(it, store, descend)
                }),
            };
            audit(context, &remembered, &fresh);
            fresh
        }
    }
}

/// Checks a node that was not in the cache, and offers the verdict to its store.
///
/// The paper admits a node if `d < depthLimit`. So do `lru` and `direct`; `adaptive` also admits
/// one that took many steps, its weight.
#[inline(never)]
pub(crate) fn check_missed<K: ?Sized, C, V, S: Store<V>>(
    context: &mut C,
    store: S,
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    let walk = Walk::current();
    if !walk.has_room() {
        return with_room(context, Walk::of, move |it| {
            check_missed::<K, C, V, S>(it, store, descend)
        });
    }
    let (depth, start) = (walk.depth(), walk.weight.get());
    walk.count_misses(1, depth + 1);
    let verdict = deeper(context, |_| walk, depth + 1, descend);

    if S::ADMITS_ALL {
        // Such a node costs its ancestors nothing, so it adds no weight.
        if walk.admission().admits_free(depth) {
            store.remember::<K>(&verdict, u32::MAX);
        }
    } else {
        walk.add_weight(1);
        let weight = walk.weight.get().wrapping_sub(start);
        if walk.admission().admits(depth, weight) && store.remember::<K>(&verdict, weight) {
            // From now on, all the steps below this node are one lookup.
            walk.weight.set(start.wrapping_add(HIT_WEIGHT));
        }
    }
    verdict
}
