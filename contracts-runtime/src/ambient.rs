//! What the collections need of the running check: its policy, its counts and its stack.

use crate::cache::thread::Thread;
use crate::regcheck::walk::{Rule, Walk};
use crate::regcheck::with_room;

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
    if Thread::is_routine() {
        return Mode::Cached;
    }
    match Thread::configured().walk.rule() {
        Rule { caches: false, .. } => Mode::Uncached,
        Rule { audits: true, .. } => Mode::Audited,
        _ => Mode::Cached,
    }
}

#[inline(always)]
fn walk((): &()) -> &Walk {
    &Thread::current().walk
}

#[inline(always)]
pub(crate) fn count_hit() {
    walk(&()).count_hit();
}

/// Counts misses at the present depth, so it is called inside [`deeper`].
#[inline(always)]
pub(crate) fn count_misses(misses: u64) {
    walk(&()).count_misses(misses);
}

/// Runs `run` one level down, where the stack has room. It counts nothing.
#[inline(always)]
pub(crate) fn deeper<R>(run: impl FnOnce() -> R) -> R {
    struct Back(u32);
    impl Drop for Back {
        #[inline(always)]
        fn drop(&mut self) {
            walk(&()).replace_depth(self.0);
        }
    }
    let _back = Back(walk(&()).replace_depth(walk(&()).depth() + 1));
    if walk(&()).stack.has_room() {
        run()
    } else {
        with_room(&mut (), walk, |()| run())
    }
}

/// Runs `run` with every cache out of sight, and leaves the counts as they were.
pub(crate) fn uncached<R>(run: impl FnOnce() -> R) -> R {
    struct Restore(Walk);
    impl Drop for Restore {
        fn drop(&mut self) {
            walk(&()).restore(&self.0);
        }
    }
    let _restore = Restore(walk(&()).clone());
    walk(&()).set_rule(Rule::UNCACHED);
    run()
}

pub(crate) fn audit_failed(property: &str, remembered: &str, fresh: &str) -> ! {
    crate::cache::audit_failed(property, remembered, fresh)
}
