//! RegCheck along a chain of last children, such as a list's spine, in constant stack.

use super::steps::{deeper, uncached, with_room};
use super::walk::Walk;
use alloc::vec::Vec;

/// The place of one node's verdict, for a walk whose state is in the context `C`. Only passes are
/// remembered, and an entry costs so little that `adaptive` gives every node one.
pub trait Memory<C>: Copy {
    /// The walk that this node is part of.
    fn walk(context: &C) -> &Walk;
    /// The paper's `CacheLookup`.
    fn recall(self, context: &mut C) -> bool;
    /// The paper's `CacheInsert`.
    fn remember(self, context: &mut C);
    /// Called under `audit` if a hit fails when it is done again uncached.
    fn audit_failed(self, context: &mut C);
}

/// What is left of a node's check once all but its last child are checked.
pub enum Link<M> {
    /// Nothing: this is the verdict.
    End(bool),
    /// The verdict is that of this child.
    Next(M),
}

/// Gives the verdict of [`reg_check`](super::algorithm::reg_check) with a loop in place of the last
/// recursive call. Under `lru` and `direct` it makes the same lookups and insertions.
///
/// `step` checks one node but for its last child. The nodes to be remembered wait until the end
/// of the chain is known to be good; a failure is not offered to the cache.
#[inline(always)]
pub fn reg_check_spine<C, M: Memory<C>>(
    context: &mut C,
    first: M,
    mut step: impl FnMut(&mut C, M) -> Link<M>,
) -> bool {
    if !M::walk(context).has_room() {
        let step: &mut dyn FnMut(&mut C, M) -> Link<M> = &mut step;
        return with_room(context, M::walk, |context| follow(context, first, step));
    }
    follow(context, first, step)
}

#[inline(always)]
fn follow<C, M: Memory<C>>(
    context: &mut C,
    first: M,
    mut step: impl FnMut(&mut C, M) -> Link<M>,
) -> bool {
    let mut pending = PendingNodes::new(first);
    let mut node = first;
    let mut depth = M::walk(context).depth();
    loop {
        M::walk(context).count_visits(1);
        if M::walk(context).admission().caches && node.recall(context) {
            if M::walk(context).admission().audits {
                audit(context, node, &mut step);
            }
            break;
        }
        let link = miss(context, node, depth, &mut step);
        if M::walk(context).admission().admits_free(depth) {
            pending.push(node);
        }
        match link {
            Link::End(false) => return false,
            Link::End(true) => break,
            Link::Next(next) => node = next,
        }
        depth = depth.saturating_add(1);
    }
    pending.drain_last_first(|node| node.remember(context));
    true
}

#[inline(always)]
fn miss<C, M: Memory<C>>(
    context: &mut C,
    node: M,
    depth: u32,
    step: impl FnOnce(&mut C, M) -> Link<M>,
) -> Link<M> {
    let below = depth.saturating_add(1);
    M::walk(context).count_misses(1, below);
    deeper(context, M::walk, below, |context| step(context, node))
}

#[cold]
#[inline(never)]
fn audit<C, M: Memory<C>>(context: &mut C, first: M, step: &mut dyn FnMut(&mut C, M) -> Link<M>) {
    let fresh = uncached(context, M::walk, |context| {
        let mut node = first;
        loop {
            let depth = M::walk(context).depth();
            match miss(context, node, depth, &mut *step) {
                Link::End(verdict) => return verdict,
                Link::Next(next) => node = next,
            }
        }
    });
    if !fresh {
        first.audit_failed(context);
    }
}

/// A stack whose first few entries need no allocation: most chains end in an early hit.
struct PendingNodes<M> {
    first: [M; 4],
    count: usize,
    rest: Vec<M>,
}

impl<M: Copy> PendingNodes<M> {
    fn new(filler: M) -> Self {
        Self {
            first: [filler; 4],
            count: 0,
            rest: Vec::new(),
        }
    }

    fn push(&mut self, node: M) {
        match self.first.get_mut(self.count) {
            Some(slot) => {
                *slot = node;
                self.count += 1;
            }
            None => self.rest.push(node),
        }
    }

    fn drain_last_first(self, mut visit: impl FnMut(M)) {
        self.rest.iter().rev().copied().for_each(&mut visit);
        (self.first[..self.count].iter().rev().copied()).for_each(visit);
    }
}
