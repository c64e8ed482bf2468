//! The caches for Rust values, and the calls that control them.

mod adaptive;
pub(crate) mod counted;
mod fixed;
mod kept;
mod shelves;
pub(crate) mod thread;

use crate::regcheck::Hit;
use crate::{CacheConfig, Stats};
use counted::Counted;
use shelves::Lock;
use std::ops::Deref;
use thread::Thread;

/// A pointer that can tell when its value may have changed, and so can keep a `V` about it.
/// The type `K` stands for the property.
pub trait Remembers<V>: Deref {
    /// Whether an entry is so cheap that `adaptive` gives every node one.
    const ADMITS_ALL: bool;
    /// False if it is plain that nothing is remembered.
    #[inline(always)]
    fn may_remember(&self) -> bool {
        true
    }
    /// What was remembered.
    fn recall<K: ?Sized>(&self) -> Option<Hit<V>>;
    /// The same under `adaptive`, in the form of `Memory::recall_quickly`.
    fn recall_quickly<K: ?Sized>(&self, on_hit: impl FnOnce(u32), on_miss: impl FnOnce() -> V)
    -> V;
    /// Remembers what took `weight` steps to find, and returns whether the entry will last.
    fn remember<K: ?Sized>(&self, value: &V, weight: u32) -> bool;
}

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
    struct Restore(Option<CacheConfig>);
    impl Drop for Restore {
        fn drop(&mut self) {
            Thread::current().replace_own_config(self.0);
        }
    }
    let config = Some(config.into());
    let _restore = Restore(Thread::current().replace_own_config(config));
    run()
}

/// The cache that this thread is using.
pub fn cache_config() -> CacheConfig {
    Thread::configured().config()
}

/// The work that regtypes and measures have done on this thread.
pub fn stats() -> Stats {
    Thread::current().walk.stats()
}

/// Starts this thread's [`stats`] again from zero.
pub fn reset_stats() {
    Thread::current().walk.reset_stats();
}

/// Forgets what this thread remembers about `Rc` and `Arc` nodes, and frees the memory.
pub fn clear_cache() {
    shelves::for_each(|table| table.clear());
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
    shelves::for_each(|table| {
        table.release(pointer.address());
        table.drop_orphans();
    });
    if <P::Lock<()>>::IS_SHARED {
        shelves::release_everywhere(pointer.address(), || !pointer.is_anchored());
    }
}

/// Evicts until the `adaptive` tables fit under the cap, and admits fewer nodes from then on, so
/// that the entries that remain are spread over the whole structure.
#[cold]
fn enforce_memory_cap(thread: &Thread) {
    let (walk, cap) = (&thread.walk, thread.config().memory_cap);
    let mut bytes = total_bytes();
    if bytes > cap {
        walk.set_rule(walk.rule().stricter());
    } else if bytes < cap / 8 {
        walk.set_rule(walk.rule().laxer());
    }
    while bytes > cap {
        shelves::for_each(|table| walk.count_evictions(table.evict_half()));
        let before = std::mem::replace(&mut bytes, total_bytes());
        if bytes >= before {
            break;
        }
    }
}

fn total_bytes() -> usize {
    let mut bytes = 0;
    shelves::for_each(|table| bytes += table.bytes());
    bytes
}

/// Stops the program, because a hit was not what an uncached check gives.
#[cold]
pub(crate) fn audit_failed(property: &str, remembered: &str, fresh: &str) -> ! {
    panic!(
        "audit: `{property}` was remembered as {remembered}, but is now {fresh}. It reads \
         something that changed behind `&`: a global, an opaque field or a type parameter's value"
    )
}
