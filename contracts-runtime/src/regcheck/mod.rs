//! RegCheck, Algorithm 1 of the paper, and the tables behind its cache policies.
//!
//! Nothing here knows what a node is. Rust values and engine terms each supply a [`Memory`],
//! which says where the verdict on one node is kept, and a closure that checks its children.

pub(crate) mod config;
pub(crate) mod direct;
pub(crate) mod lru;
pub(crate) mod spine;
mod stack;
pub(crate) mod walk;

use walk::{HIT_WEIGHT, Rule, Walk};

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

    /// The paper's `CacheLookup`.
    fn recall(&self, context: &mut C) -> Option<Hit<Self::Verdict>>;

    /// Whether [`recall_quickly`](Self::recall_quickly) may stand in for the rest of a lookup:
    /// the policy is `adaptive`, and there is no audit.
    #[inline(always)]
    fn is_routine(_: &C) -> bool {
        false
    }

    /// False if it is plain, without a look in any table, that there is no entry.
    #[inline(always)]
    fn may_have_entry(&self) -> bool {
        true
    }

    /// Gives what `recall` finds, after telling `on_hit` its weight, or else what `on_miss` gives.
    /// It may assume that the lookup is routine. Unlike an `Option`, this form lets a verdict be
    /// cloned straight into its place.
    #[inline(always)]
    fn recall_quickly(
        &self,
        context: &mut C,
        on_hit: impl FnOnce(&C, u32),
        on_miss: impl FnOnce(&mut C) -> Self::Verdict,
    ) -> Self::Verdict {
        let Some(hit) = self.recall(context) else {
            return on_miss(context);
        };
        on_hit(context, hit.weight);
        hit.verdict
    }

    /// Comes before a lookup that is not routine, to bring the walk's rule up to date.
    #[inline(always)]
    fn prepare(_: &C) {}

    /// The paper's `CacheInsert`, offered a verdict that took `weight` steps. A failed check is
    /// offered too. Returns whether the entry will last, so that ancestors may count on it.
    fn remember(&self, context: &mut C, verdict: &Self::Verdict, weight: u32) -> bool;

    /// Under `audit`, compares a hit with the same check done uncached, and stops on a difference.
    fn audit(&self, context: &mut C, remembered: &Self::Verdict, fresh: &Self::Verdict);
}

/// Checks one node: looks it up, else runs `descend` and offers the verdict to the cache.
///
/// Recursion through `descend` may go to any depth: the stack grows as needed.
///
/// Only the choice of way is inlined, and a hit that needs no table. The other ways are tail calls,
/// which keeps a large verdict from being copied about in memory.
#[inline(always)]
pub fn reg_check<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    if !M::is_routine(context) {
        look_up_with_care(context, memory, descend)
    } else if M::ADMITS_ALL {
        look_up_quickly(context, memory, descend)
    } else if memory.may_have_entry() {
        look_up_apart(context, memory, descend)
    } else {
        miss(context, memory, descend)
    }
}

#[inline(never)]
fn look_up_apart<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    look_up_quickly(context, memory, descend)
}

#[inline(always)]
fn look_up_quickly<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    memory.recall_quickly(context, count_hit::<C, M>, |context| {
        miss(context, memory, descend)
    })
}

#[inline(never)]
fn look_up_with_care<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    M::prepare(context);
    let Some(hit) = look_up(context, &memory) else {
        return miss(context, memory, descend);
    };
    if !M::walk(context).rule().audits {
        return hit.verdict;
    }
    let fresh = uncached::<C, M>(context, |context| miss(context, memory, descend));
    memory.audit(context, &hit.verdict, &fresh);
    fresh
}

#[inline(always)]
fn look_up<C: ?Sized, M: Memory<C>>(context: &mut C, memory: &M) -> Option<Hit<M::Verdict>> {
    if !M::walk(context).rule().caches {
        return None;
    }
    let hit = memory.recall(context)?;
    count_hit::<C, M>(context, hit.weight);
    Some(hit)
}

#[inline(always)]
fn count_hit<C: ?Sized, M: Memory<C>>(context: &C, weight: u32) {
    M::walk(context).count_hit();
    if !M::ADMITS_ALL {
        M::walk(context).add_weight(weight);
    }
}

#[inline(never)]
fn miss<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    let walk = M::walk(context);
    if !walk.stack.has_room() {
        return with_room(context, M::walk, move |context| {
            miss(context, memory, descend)
        });
    }
    let (depth, weight_before) = (walk.depth(), walk.weight());
    let verdict = deeper::<C, M, _>(context, depth + 1, descend);
    let walk = M::walk(context);
    if M::ADMITS_ALL {
        if walk.rule().admits(depth, u32::MAX) {
            memory.remember(context, &verdict, u32::MAX);
        }
        return verdict;
    }
    let weight = walk.add_weight(1).wrapping_sub(weight_before);
    if walk.rule().admits(depth, weight) && memory.remember(context, &verdict, weight) {
        M::walk(context).set_weight(weight_before.wrapping_add(HIT_WEIGHT));
    }
    verdict
}

/// Counts a miss and runs `descend` at `depth`, then goes back, also when it unwinds.
#[inline(always)]
fn deeper<C: ?Sized, M: Memory<C>, V>(
    context: &mut C,
    depth: u32,
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    let walk = M::walk(context);
    let outer = walk.replace_depth(depth);
    walk.count_miss(depth);
    let guard = OnExit(context, |context: &C| {
        M::walk(context).replace_depth(outer);
    });
    descend(guard.0)
}

/// Runs `run` where the stack has room, on a new segment if need be.
#[cold]
#[inline(never)]
pub(crate) fn with_room<C: ?Sized, V>(
    context: &mut C,
    walk: fn(&C) -> &Walk,
    run: impl FnOnce(&mut C) -> V,
) -> V {
    if walk(context).stack.measure() {
        return run(context);
    }
    let guard = OnExit(context, |context: &C| walk(context).stack.forget());
    stack::on_new_segment(|| {
        walk(guard.0).stack.assume_room();
        run(guard.0)
    })
}

/// Runs `descend` with the cache out of sight, and leaves the walk's counts as they were.
#[cold]
fn uncached<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    let saved = M::walk(context).clone();
    M::walk(context).set_rule(Rule::UNCACHED);
    let guard = OnExit(context, |context: &C| M::walk(context).restore(&saved));
    descend(guard.0)
}

struct OnExit<'a, C: ?Sized, F: FnMut(&C)>(&'a mut C, F);

impl<C: ?Sized, F: FnMut(&C)> Drop for OnExit<'_, C, F> {
    #[inline(always)]
    fn drop(&mut self) {
        self.1(self.0);
    }
}

/// Spreads addresses, which differ mostly in their middle bits, over both ends of a hash.
#[inline(always)]
pub fn hash_address(address: usize) -> u64 {
    let product = (address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}
