//! What the collections need of the running check: its policy, its counts and its stack.

pub(crate) use crate::cache::store::audit_failed;
use crate::cache::thread::ThreadCache;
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

#[inline(always)]
pub(crate) fn mode() -> Mode {
    if ThreadCache::is_routine() {
        return Mode::Cached;
    }
    match ThreadCache::prepared().walk.rule() {
        Admission { caches: false, .. } => Mode::Uncached,
        Admission { audits: true, .. } => Mode::Audited,
        _ => Mode::Cached,
    }
}

#[inline(always)]
fn walk((): &()) -> &Walk {
    &ThreadCache::current().walk
}

#[inline(always)]
pub(crate) fn count_hit() {
    walk(&()).count_visits(1);
}

/// Counts misses at the present depth, so it is called inside [`deeper`].
#[inline(always)]
pub(crate) fn count_misses(misses: u64) {
    walk(&()).count_visits(misses);
    walk(&()).count_misses(misses, walk(&()).depth());
}

/// How many nodes the running check is inside. Without std, nobody counts.
pub(crate) fn depth() -> Option<usize> {
    (!cfg!(contracts_no_std)).then(|| walk(&()).depth() as usize)
}

/// Runs `run` one level down, where the stack has room. It counts nothing.
#[inline(always)]
pub(crate) fn deeper<R>(run: impl FnOnce() -> R) -> R {
    let has_room = walk(&()).has_room();
    steps::deeper(&mut (), walk, walk(&()).depth() + 1, |()| match has_room {
        true => run(),
        false => steps::with_room(&mut (), walk, |()| run()),
    })
}

/// Runs `run` with every cache out of sight, and leaves the counts as they were.
pub(crate) fn uncached<R>(run: impl FnOnce() -> R) -> R {
    steps::uncached(&mut (), walk, |()| run())
}
