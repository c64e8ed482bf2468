//! One thread's settings and progress. It has no destructor, so a check in another thread-local's
//! destructor can still use it.

use super::shelves::{self, QuickIndex};
use crate::regcheck::walk::Walk;
use crate::{CacheConfig, Policy};
use once_cell::sync::Lazy;
use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

static SHARED_CONFIG: Lazy<Mutex<CacheConfig>> = Lazy::new(|| Mutex::new(CacheConfig::from_env()));
/// Goes up when the shared configuration changes. Threads start one behind.
static GENERATION: AtomicU64 = AtomicU64::new(1);

fn shared_config() -> MutexGuard<'static, CacheConfig> {
    SHARED_CONFIG.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn set_shared_config(config: CacheConfig) {
    let mut shared = shared_config();
    *shared = config;
    GENERATION.fetch_add(1, Ordering::Relaxed);
}

/// One thread's settings and progress.
pub struct Thread {
    pub(crate) walk: Walk,
    generation: Cell<u64>,
    /// The same if lookups are routine, else 0.
    routine_generation: Cell<u64>,
    config: Cell<CacheConfig>,
    /// Set inside `with_cache`.
    own_config: Cell<Option<CacheConfig>>,
    pub(super) index: QuickIndex,
}

thread_local! {
    static THREAD: Thread = const {
        Thread {
            walk: Walk::new(),
            generation: Cell::new(0),
            routine_generation: Cell::new(0),
            config: Cell::new(CacheConfig::new(Policy::None)),
            own_config: Cell::new(None),
            index: QuickIndex::new(),
        }
    };
}

impl Thread {
    /// This thread's state, whose configuration may be out of date.
    #[inline(always)]
    pub(crate) fn current() -> &'static Self {
        // SAFETY: `Thread` is not `Sync`, so the reference stays on this thread. The storage lasts
        // until the thread ends, and this crate holds the reference only within one call.
        unsafe { &*THREAD.with(std::ptr::from_ref) }
    }

    /// This thread's state, brought up to date with the shared configuration.
    #[inline(always)]
    pub(crate) fn configured() -> &'static Self {
        let thread = Self::current();
        if thread.generation.get() != GENERATION.load(Ordering::Relaxed) {
            thread.reconfigure();
        }
        thread
    }

    /// Whether the configuration is up to date, and is `adaptive` without audit.
    #[inline(always)]
    pub(crate) fn is_routine() -> bool {
        Self::current().routine_generation.get() == GENERATION.load(Ordering::Relaxed)
    }

    #[inline(always)]
    pub(crate) fn config(&self) -> CacheConfig {
        self.config.get()
    }

    pub(super) fn replace_own_config(&self, config: Option<CacheConfig>) -> Option<CacheConfig> {
        let previous = self.own_config.replace(config);
        self.reconfigure();
        previous
    }

    #[cold]
    #[inline(never)]
    fn reconfigure(&self) {
        let shared = shared_config();
        self.generation.set(GENERATION.load(Ordering::Relaxed));
        let config = self.own_config.get().unwrap_or(*shared);
        drop(shared);
        let is_routine = config.policy == Policy::Adaptive && !config.audit;
        self.routine_generation
            .set(if is_routine { self.generation.get() } else { 0 });
        self.walk.configure(&config);
        if self.config.replace(config) != config {
            shelves::for_each(|table| table.clear());
        }
    }
}
