//! The steps of RegCheck that keep the walk's state, also when a check unwinds.

use super::memory::Memory;
use super::segment::on_new_segment;
use super::walk::{Admission, Walk};

/// Counts a visit and asks the cache, unless the policy has none.
#[inline(always)]
pub(super) fn look_up<C: ?Sized, M: Memory<C>>(context: &mut C, memory: &M) -> Option<M::Verdict> {
    if memory.is_known_miss() {
        return None;
    }
    M::walk(context).count_visits(1);
    if !M::walk(context).rule().caches {
        return None;
    }
    let hit = memory.recall(context)?;
    if !M::ADMITS_ALL {
        M::walk(context).add_weight(hit.weight);
    }
    Some(hit.verdict)
}

/// Runs `descend` at `depth`, then goes back.
#[inline(always)]
pub(crate) fn deeper<C: ?Sized, V>(
    context: &mut C,
    walk: impl Fn(&C) -> &Walk,
    depth: u32,
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    let outer = walk(context).replace_depth(depth);
    let guard = OnExit(context, |context: &C| {
        walk(context).replace_depth(outer);
    });
    descend(guard.0)
}

/// Runs `run` on a new segment of stack.
#[cold]
#[inline(never)]
pub(crate) fn with_room<C: ?Sized, V>(
    context: &mut C,
    walk: fn(&C) -> &Walk,
    run: impl FnOnce(&mut C) -> V,
) -> V {
    let outer = walk(context).stack.clone();
    let guard = OnExit(context, |context: &C| walk(context).stack.restore(&outer));
    on_new_segment(|bytes| {
        walk(guard.0).stack.allow(bytes);
        run(guard.0)
    })
}

/// Runs `run` with the cache out of sight, and leaves the walk's counts as they were.
#[cold]
pub(crate) fn uncached<C: ?Sized, V>(
    context: &mut C,
    walk: fn(&C) -> &Walk,
    run: impl FnOnce(&mut C) -> V,
) -> V {
    let saved = walk(context).clone();
    walk(context).set_rule(Admission::UNCACHED);
    let guard = OnExit(context, |context: &C| walk(context).restore(&saved));
    run(guard.0)
}

struct OnExit<'a, C: ?Sized, F: FnMut(&C)>(&'a mut C, F);

impl<C: ?Sized, F: FnMut(&C)> Drop for OnExit<'_, C, F> {
    #[inline(always)]
    fn drop(&mut self) {
        self.1(self.0);
    }
}
