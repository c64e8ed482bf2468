//! RegCheck along a chain of last children, such as a list's spine, in constant stack.

use super::memory::Memory;
use super::steps::{deeper, look_up, uncached, with_room};
use alloc::vec::Vec;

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
pub fn reg_check_spine<C: ?Sized, M: Memory<C, Verdict = bool> + Copy>(
    context: &mut C,
    first: M,
    mut step: impl FnMut(&mut C, M) -> Link<M>,
) -> bool {
    if !M::walk(context).has_room() {
        return spine_with_room(context, first, &mut step);
    }
    follow(context, first, step)
}

#[cold]
#[inline(never)]
fn spine_with_room<C: ?Sized, M: Memory<C, Verdict = bool> + Copy>(
    context: &mut C,
    first: M,
    step: &mut dyn FnMut(&mut C, M) -> Link<M>,
) -> bool {
    with_room(context, M::walk, |context| follow(context, first, step))
}

#[inline(always)]
fn follow<C: ?Sized, M: Memory<C, Verdict = bool> + Copy>(
    context: &mut C,
    first: M,
    mut step: impl FnMut(&mut C, M) -> Link<M>,
) -> bool {
    let mut waiting = Waiting::new(first);
    let mut node = first;
    let mut depth = M::walk(context).depth();
    let mut weight_at_last_entry = M::walk(context).weight();
    loop {
        if let Some(remembered) = look_up(context, &node) {
            if M::walk(context).rule().audits {
                audit(context, node, remembered, &mut step);
            }
            if !remembered {
                return false;
            }
            break;
        }
        let link = miss(context, node, depth, &mut step);
        let walk = M::walk(context);
        let weight = walk.weigh_node(M::ADMITS_ALL, weight_at_last_entry);
        if walk.rule().admits(M::ADMITS_ALL, depth, weight) {
            weight_at_last_entry = walk.weight();
            waiting.push(node);
        }
        match link {
            Link::End(false) => return false,
            Link::End(true) => break,
            Link::Next(next) => node = next,
        }
        depth = depth.saturating_add(1);
    }
    waiting.drain_last_first(|node| {
        node.remember(context, &true, u32::MAX);
    });
    true
}

#[inline(always)]
fn miss<C: ?Sized, M: Memory<C>>(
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
fn audit<C: ?Sized, M: Memory<C, Verdict = bool> + Copy>(
    context: &mut C,
    first: M,
    remembered: bool,
    step: &mut dyn FnMut(&mut C, M) -> Link<M>,
) {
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
    first.audit(context, &remembered, &fresh);
}

/// A stack whose first few entries need no allocation: most chains end in an early hit.
struct Waiting<M> {
    first: [M; 4],
    count: usize,
    rest: Vec<M>,
}

impl<M: Copy> Waiting<M> {
    #[inline(always)]
    fn new(filler: M) -> Self {
        Self {
            first: [filler; 4],
            count: 0,
            rest: Vec::new(),
        }
    }

    #[inline(always)]
    fn push(&mut self, node: M) {
        match self.first.get_mut(self.count) {
            Some(slot) => {
                *slot = node;
                self.count += 1;
            }
            None => self.rest.push(node),
        }
    }

    #[inline(always)]
    fn drain_last_first(self, mut visit: impl FnMut(M)) {
        self.rest.iter().rev().copied().for_each(&mut visit);
        (self.first[..self.count].iter().rev().copied()).for_each(visit);
    }
}
