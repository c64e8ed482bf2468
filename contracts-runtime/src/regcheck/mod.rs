//! RegCheck, Algorithm 1 of the paper, and the tables behind its cache policies.
//!
//! Nothing here knows what a node is. Rust values and engine terms each supply a [`Memory`],
//! which says where the verdict on one node is kept, and a closure that checks its children.

pub(crate) mod config;
pub(crate) mod direct;
pub(crate) mod lru;
pub(crate) mod spine;
pub(crate) mod walk;

use walk::{Rule, Walk};

/// A remembered verdict.
pub struct Hit<V> {
    /// What the check gave.
    pub verdict: V,
    /// The steps that the hit counts for: 1, or more if the entry is about to be forgotten.
    pub weight: u32,
}

/// The place in a cache for one property of one node, within the context `C`.
pub trait Memory<C: ?Sized> {
    /// What checking the node gives.
    type Verdict;

    /// Whether statistics are kept.
    const COUNTS: bool = true;

    /// Whether an entry costs so little that `adaptive` gives every node one.
    const ADMITS_ALL: bool = false;

    /// The walk that this node is part of.
    fn walk(context: &C) -> &Walk;

    /// The paper's `CacheLookup`.
    fn recall(&self, context: &mut C) -> Option<Hit<Self::Verdict>>;

    /// The paper's `CacheInsert`, offered a verdict that took `weight` steps. A failed check is
    /// offered too. Returns whether the entry will last, so that ancestors may count on it.
    fn remember(&self, context: &mut C, verdict: &Self::Verdict, weight: u32) -> bool;

    /// Under `audit`, compares a hit with the same check done uncached, and stops on a difference.
    fn audit(&self, context: &mut C, remembered: &Self::Verdict, fresh: &Self::Verdict);
}

/// Checks one node: looks it up, else runs `descend` and offers the verdict to the cache.
///
/// Recursion through `descend` may go to any depth: the stack grows as needed.
#[inline(always)]
pub fn reg_check<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    if let Some(hit) = look_up(context, &memory) {
        if M::walk(context).rule().audits {
            return audit(context, memory, &hit.verdict, descend);
        }
        return hit.verdict;
    }
    let walk = M::walk(context);
    let (depth, weight_before) = (walk.depth(), walk.weight());
    let verdict = deeper::<C, M>(context, depth + 1, descend);
    let walk = M::walk(context);
    if M::ADMITS_ALL {
        if walk.rule().admits(depth, u32::MAX) {
            memory.remember(context, &verdict, u32::MAX);
        }
        return verdict;
    }
    let weight = walk.add_weight(1).wrapping_sub(weight_before);
    if walk.rule().admits(depth, weight) && memory.remember(context, &verdict, weight) {
        M::walk(context).set_weight(weight_before.wrapping_add(1));
    }
    verdict
}

#[inline(always)]
fn look_up<C: ?Sized, M: Memory<C>>(context: &mut C, memory: &M) -> Option<Hit<M::Verdict>> {
    if M::COUNTS {
        M::walk(context).count_node();
    }
    if !M::walk(context).rule().caches {
        return None;
    }
    let hit = memory.recall(context)?;
    if M::COUNTS {
        M::walk(context).count_hit();
    }
    if !M::ADMITS_ALL {
        M::walk(context).add_weight(hit.weight);
    }
    Some(hit)
}

/// The stack is measured once in this many levels.
const STACK_CHECK_INTERVAL: u32 = 8;
/// Room for that many levels of unoptimized frames, and for a user's test at the bottom.
const RED_ZONE: usize = 96 * 1024;
const STACK_SEGMENT: usize = 4 * 1024 * 1024;

/// Runs `descend` at `depth`, then goes back to the present depth, also when it unwinds.
#[inline(always)]
fn deeper<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    depth: u32,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    let walk = M::walk(context);
    let outer = walk.replace_depth(depth);
    if M::COUNTS {
        walk.count_depth(depth);
    }
    let guard = OnExit(context, |context: &C| {
        M::walk(context).replace_depth(outer);
    });
    if walk_is_short_of_stack(outer, depth) {
        on_new_stack(guard.0, descend)
    } else {
        descend(guard.0)
    }
}

#[inline(always)]
fn walk_is_short_of_stack(outer: u32, depth: u32) -> bool {
    outer / STACK_CHECK_INTERVAL != depth / STACK_CHECK_INTERVAL && is_short_of_stack()
}

#[inline]
pub(crate) fn is_short_of_stack() -> bool {
    stacker::remaining_stack().is_none_or(|bytes| bytes < RED_ZONE)
}

#[cold]
#[inline(never)]
pub(crate) fn on_new_stack<C: ?Sized, V>(context: &mut C, run: impl FnOnce(&mut C) -> V) -> V {
    stacker::grow(STACK_SEGMENT, || run(context))
}

#[cold]
#[inline(never)]
fn audit<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    memory: M,
    remembered: &M::Verdict,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    let fresh = uncached::<C, M>(context, descend);
    memory.audit(context, remembered, &fresh);
    fresh
}

/// Runs `descend` with the cache out of sight, and leaves the walk's counts as they were.
fn uncached<C: ?Sized, M: Memory<C>>(
    context: &mut C,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    let walk = M::walk(context);
    let (saved, depth) = (walk.clone(), walk.depth());
    walk.set_rule(Rule::UNCACHED);
    let guard = OnExit(context, |context: &C| M::walk(context).restore(&saved));
    deeper::<C, M>(guard.0, depth + 1, descend)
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
