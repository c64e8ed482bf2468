//! The steps of RegCheck that keep the walk's state, also when a check unwinds.

use super::segment::on_new_segment;
use super::stack::StackBounds;
use super::walk::{Admission, Walk};

/// Runs `descend` at `depth`, then goes back.
#[inline(always)]
pub(crate) fn deeper<C: ?Sized, V>(
    context: &mut C,
    walk: impl Fn(&C) -> &Walk,
    depth: u32,
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    let outer = walk(context).depth.replace(depth);
    let guard = OnExit(context, |context: &C| walk(context).depth.set(outer));
    descend(guard.0)
}

/// Runs `check` from depth 0, even inside another.
#[inline]
pub(crate) fn afresh<V>(check: impl FnOnce() -> V) -> V {
    let walk = Walk::current();
    // The outer check's share of the stack is not given again.
    let was_nested = walk
        .is_nested
        .replace(walk.is_nested.get() || walk.depth() > 0);
    let context = &mut ();
    let _guard = OnExit(context, |()| walk.is_nested.set(was_nested));
    deeper(&mut (), |()| walk, 0, |()| check())
}

/// Runs `run` on a new segment of stack.
#[cold]
#[inline(never)]
pub(crate) fn with_room<C: ?Sized, V>(
    context: &mut C,
    walk: fn(&C) -> &Walk,
    run: impl FnOnce(&mut C) -> V,
) -> V {
    let outer = walk(context).stack.get();
    let guard = OnExit(context, |context: &C| walk(context).stack.set(outer));
    on_new_segment(|bytes| {
        walk(guard.0).stack.set(StackBounds::from_here(bytes));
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
    walk(context).set_admission(Admission::UNCACHED);
    let guard = OnExit(context, |context: &C| walk(context).restore(&saved));
    run(guard.0)
}

/// Calls `F` with the context when it is dropped.
pub(crate) struct OnExit<'a, C: ?Sized, F: FnMut(&C)>(pub(crate) &'a mut C, pub(crate) F);

impl<C: ?Sized, F: FnMut(&C)> Drop for OnExit<'_, C, F> {
    fn drop(&mut self) {
        self.1(self.0);
    }
}
