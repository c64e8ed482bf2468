//! What stands for the thread's state and tables where there are no thread-locals.
//!
//! Memos need neither. Nothing is counted, the features alone choose the policy, and an `Rc` or
//! `Arc` has no store.

use super::pointer::Counted;
use crate::regcheck::algorithm::Store;

pub(crate) mod thread {
    pub(crate) struct ThreadCache;

    impl ThreadCache {
        pub(crate) fn is_routine() -> bool {
            !cfg!(any(feature = "cache-none", feature = "audit"))
        }

        pub(crate) fn maintain_if_due() {}

        pub(crate) fn is_in_check() -> bool {
            false
        }

        pub(crate) fn join_check<V>(_may_be_shared: bool, check: impl FnOnce() -> V) -> V {
            check()
        }
    }
}

/// Kept so that a library compiles either way.
pub(crate) mod control {
    use crate::cache::pointer::Counted;

    /// Does nothing: without std, no `Rc` or `Arc` is remembered.
    pub fn clear_cache() {}

    /// Does nothing: without std, `get_mut` is never in the cache's way.
    pub fn release<P: Counted>(_pointer: &P) {}
}

impl<P: Counted, V> Store<V> for &P {
    fn may_be_shared(self) -> bool {
        false
    }

    fn recall<K: ?Sized, R>(self, _: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        miss()
    }

    fn remember<K: ?Sized>(self, _: &V, _: u32) -> bool {
        false
    }
}
