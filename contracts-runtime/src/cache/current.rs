//! What other code needs of the running check: its policy, its counts and its stack.

use super::thread::ThreadCache;
use crate::regcheck::steps;
use crate::regcheck::walk::{Admission, Walk};

/// What a check may do with remembered results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Uncached,
    Cached,
    /// Cached, and then done again uncached.
    Audited,
}

#[inline]
pub(crate) fn mode() -> Mode {
    if ThreadCache::is_routine() {
        return Mode::Cached;
    }
    ThreadCache::maintain_if_due();
    match Walk::current().admission() {
        Admission { caches: false, .. } => Mode::Uncached,
        Admission { audits: true, .. } => Mode::Audited,
        _ => Mode::Cached,
    }
}

#[inline]
pub(crate) fn count_hit() {
    Walk::current().count_visits(1);
}

/// Counts misses at the present depth, so it is called inside [`deeper`].
#[inline]
pub(crate) fn count_misses(misses: u64) {
    let walk = Walk::current();
    walk.count_visits(misses);
    walk.count_misses(misses, walk.depth());
}

/// How many nodes the running check is inside. Without std, nobody counts.
pub(crate) fn depth() -> Option<usize> {
    (!cfg!(contracts_no_std)).then(|| Walk::current().depth() as usize)
}

/// Runs `run` one level down, where the stack has room. It counts nothing.
#[inline(always)]
pub(crate) fn deeper<R>(run: impl FnOnce() -> R) -> R {
    let (has_room, depth) = (Walk::current().has_room(), Walk::current().depth());
    steps::deeper(&mut (), Walk::of, depth + 1, |()| match has_room {
        true => run(),
        false => steps::with_room(&mut (), Walk::of, |()| run()),
    })
}

/// Runs `run` with every cache out of sight, and leaves the counts as they were.
pub(crate) fn uncached<R>(run: impl FnOnce() -> R) -> R {
    steps::uncached(&mut (), Walk::of, |()| run())
}

/// Stops the program, because a hit was not what an uncached check gives.
#[cold]
pub(crate) fn audit_failed(property: &str, remembered: &str, fresh: &str) -> ! {
    panic!(
        "audit: `{property}` was remembered as {remembered}, but is now {fresh}. It reads \
         something that changed behind `&`: a global, an opaque field or a type parameter's value"
    )
}
