//! What stands for the thread's state and tables where there are no thread-locals.
//!
//! Memos need neither. Nothing is counted, the features alone choose the policy, and an `Rc` or
//! `Arc` has no store.

use super::store::Store;
use alloc::rc::Rc;
use alloc::sync::Arc;

pub(crate) mod thread {
    use crate::regcheck::config::{CacheConfig, Policy};
    use crate::regcheck::walk::{Admission, Walk};

    pub(crate) struct ThreadCache {
        pub(crate) walk: Walk,
    }

    const CONFIG: CacheConfig = CacheConfig::new(match cfg!(feature = "cache-none") {
        true => Policy::None,
        false => Policy::Adaptive,
    });

    impl ThreadCache {
        #[inline(always)]
        pub(crate) fn current() -> &'static Self {
            const {
                &Self {
                    walk: Walk::under(Admission::of(&CONFIG)),
                }
            }
        }

        #[inline(always)]
        pub(crate) fn is_routine() -> bool {
            CONFIG.policy == Policy::Adaptive && !CONFIG.audit
        }

        #[inline(always)]
        pub(crate) fn prepared() -> &'static Self {
            Self::current()
        }

        pub(crate) fn is_under_way(&self) -> bool {
            true
        }

        pub(crate) fn join_check(&self, _may_be_shared: bool) -> Option<()> {
            None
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

macro_rules! no_store {
    ($($pointer:ident),*) => {$(
        impl<T: ?Sized, V> Store<V> for &$pointer<T> {
            fn may_be_shared(self) -> bool {
                false
            }

            #[inline(always)]
            fn may_have_entry(self) -> bool {
                false
            }

            fn recall<K: ?Sized, R>(self, _: impl FnOnce(&V, u32) -> R, miss: impl FnOnce() -> R) -> R {
                miss()
            }

            #[inline(always)]
            fn remember<K: ?Sized>(self, _: &V, _: u32) -> bool {
                false
            }
        }
    )*};
}

no_store!(Rc, Arc);
