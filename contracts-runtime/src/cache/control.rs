//! The calls that control the caches.

use super::pointer::Counted;
use super::tables::access;
use super::thread::{self, ThreadCache};
use crate::regcheck::config::CacheConfig;
use crate::regcheck::steps::OnExit;
use crate::regcheck::walk::{Stats, Walk};

/// Sets the cache for every thread, over what features and environment variables chose.
/// A thread forgets what it remembered when its configuration changes.
///
/// ```
/// use contracts_runtime::{Policy, cache_config, set_cache};
///
/// set_cache(Policy::Lru);
/// assert_eq!(cache_config().policy, Policy::Lru);
/// ```
pub fn set_cache(config: impl Into<CacheConfig>) {
    thread::set_shared_config(config.into());
}

/// Runs `run` with another cache on this thread alone.
///
/// ```
/// use contracts_runtime::{Policy, cache_config, with_cache};
///
/// let inside = with_cache(Policy::None, cache_config);
/// assert_eq!(inside.policy, Policy::None);
/// ```
pub fn with_cache<R>(config: impl Into<CacheConfig>, run: impl FnOnce() -> R) -> R {
    let outer = ThreadCache::replace_own_config(Some(config.into()));
    let context = &mut ();
    let _guard = OnExit(context, |()| _ = ThreadCache::replace_own_config(outer));
    run()
}

/// The cache that this thread is using.
pub fn cache_config() -> CacheConfig {
    ThreadCache::maintain_if_due();
    ThreadCache::config()
}

/// The work that regtypes and measures have done on this thread.
///
/// A node is a check's root, a value behind a pointer, or a sequence.
///
/// ```
/// use contracts_runtime::{Policy, Regtype, reset_stats, stats, with_cache};
/// use std::rc::Rc;
///
/// #[derive(Regtype)]
/// #[regtype(Small = Chain(0..10, None | Some(Small)))]
/// struct Chain(u8, Option<Rc<Chain>>);
///
/// with_cache(Policy::Adaptive, || {
///     let old = (0..100).fold(Rc::new(Chain(0, None)), |rest, _| Rc::new(Chain(1, Some(rest))));
///     assert!(Small::holds(&old));
///
///     reset_stats();
///     assert!(Small::holds(&Rc::new(Chain(2, Some(old)))));
///     assert_eq!((stats().misses, stats().hits), (1, 1));
/// });
/// ```
pub fn stats() -> Stats {
    Walk::current().stats()
}

/// Starts this thread's [`stats`] again from zero.
pub fn reset_stats() {
    Walk::current().reset_stats();
}

/// Forgets what this thread remembers about `Rc` and `Arc` nodes, and frees the memory.
pub fn clear_cache() {
    access::change_both(|tables| tables.clear());
    super::block_pool::clear();
}

/// Forgets one `Rc` or `Arc`, on every thread, so that `get_mut` works on it again.
///
/// ```
/// use contracts_runtime::{Regtype, release};
/// use std::rc::Rc;
///
/// #[derive(Regtype)]
/// #[regtype(Digit = Number(0..10))]
/// struct Number(u32);
///
/// let mut number = Rc::new(Number(7));
/// assert!(Digit::holds(&number));
/// release(&number);
/// Rc::get_mut(&mut number).unwrap().0 = 12;
/// assert!(!Digit::holds(&number));
/// ```
pub fn release<P: Counted>(pointer: &P) {
    if !pointer.is_anchored() {
        return;
    }
    let address = pointer.as_pointer().addr();
    access::change(P::IS_ATOMIC, |tables| tables.release(address));
    if P::IS_ATOMIC {
        access::release_elsewhere(address, || !pointer.is_anchored());
    }
}
