//! One thread's settings and progress. It has no destructor, so a check in another thread-local's
//! destructor can still use it.

use super::shelves::{self, QuickIndex};
use crate::regcheck::walk::Walk;
use crate::{CacheConfig, Policy};
use once_cell::sync::Lazy;
use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

static SHARED_CONFIG: Lazy<Mutex<CacheConfig>> = Lazy::new(|| Mutex::new(CacheConfig::from_env()));
/// Goes up when the shared configuration changes. Threads start one behind.
static GENERATION: AtomicU32 = AtomicU32::new(1);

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
    generation: Cell<u32>,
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
            config: Cell::new(CacheConfig::new(Policy::None)),
            own_config: Cell::new(None),
            index: QuickIndex::new(),
        }
    };
}

impl Thread {
    /// Runs `run` on this thread's state, brought up to date with the shared configuration.
    #[inline(always)]
    pub(crate) fn with<R>(run: impl FnOnce(&Self) -> R) -> R {
        THREAD.with(
            #[inline(always)]
            |thread| {
                if thread.generation.get() != GENERATION.load(Ordering::Relaxed) {
                    thread.reconfigure();
                }
                run(thread)
            },
        )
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
        self.walk.configure(&config);
        if self.config.replace(config) != config {
            shelves::for_each(|table| table.clear());
        }
    }
}
