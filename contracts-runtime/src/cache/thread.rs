//! One thread's settings and progress. It has no destructor, so a check in another thread-local's
//! destructor can still use it.

use super::tables::access;
use crate::regcheck::config::{CacheConfig, Policy};
use crate::regcheck::walk::{Admission, Walk};
use core::cell::Cell;
use core::sync::atomic::{AtomicU64, Ordering};
use once_cell::sync::Lazy;
use std::sync::{Mutex, MutexGuard, PoisonError};

static SHARED_CONFIG: Lazy<Mutex<CacheConfig>> = Lazy::new(|| Mutex::new(CacheConfig::from_env()));
/// Goes up by a `TIDYING_PERIOD` when the shared configuration changes. Added to a thread's visits,
/// it makes a clock, so that one comparison finds both a new configuration and a tidying due.
static GENERATION: AtomicU64 = AtomicU64::new(TIDYING_PERIOD);

/// The tables are searched for dead nodes once in so many visits, whatever those are to.
const TIDYING_PERIOD: u64 = 1 << 12;
/// A check under `lru` or `direct` may pass this many shared nodes before it is taken to be
/// walking a graph path by path.
const TOLERATED_SHARING: u32 = 1 << 14;

fn shared_config() -> MutexGuard<'static, CacheConfig> {
    SHARED_CONFIG.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn set_shared_config(config: CacheConfig) {
    let mut shared = shared_config();
    *shared = config;
    GENERATION.fetch_add(TIDYING_PERIOD, Ordering::Relaxed);
}

/// One thread's settings and progress.
pub(crate) struct ThreadCache {
    pub(crate) walk: Walk,
    generation: Cell<u64>,
    /// The time on the clock at which chores are due.
    chores_time: Cell<u64>,
    /// The same if lookups are routine, else 0.
    routine_until: Cell<u64>,
    /// The same inside an [`Outermost`], else 0.
    under_way_until: Cell<u64>,
    has_outermost: Cell<bool>,
    shared_nodes: Cell<u32>,
    config: Cell<CacheConfig>,
    /// Set inside `with_cache`.
    own_config: Cell<Option<CacheConfig>>,
}

thread_local! {
    static THREAD: ThreadCache = const {
        ThreadCache {
            walk: Walk::new(),
            generation: Cell::new(0),
            chores_time: Cell::new(0),
            routine_until: Cell::new(0),
            under_way_until: Cell::new(0),
            has_outermost: Cell::new(false),
            shared_nodes: Cell::new(0),
            config: Cell::new(CacheConfig::new(Policy::None)),
            own_config: Cell::new(None),
        }
    };
}

impl ThreadCache {
    /// This thread's state, whose configuration may be out of date.
    #[inline(always)]
    pub(crate) fn current() -> &'static Self {
        // SAFETY: `ThreadCache` is not `Sync`, so the reference stays on this thread. It is never
        // stored, and a thread-local is not freed under a call that will return.
        unsafe { &*THREAD.with(core::ptr::from_ref) }
    }

    /// Whether the policy is `adaptive` without audit, and [`prepared`](Self::prepared) would
    /// have nothing to do.
    #[inline(always)]
    pub(crate) fn is_routine() -> bool {
        let thread = Self::current();
        thread.time() < thread.routine_until.get()
    }

    /// Whether a check has been [joined](Self::join_check), and no chores have come due since.
    #[inline(always)]
    pub(super) fn is_under_way(&self) -> bool {
        self.time() < self.under_way_until.get()
    }

    /// This thread's state, once it has the shared configuration and has done its chores.
    #[inline(always)]
    pub(crate) fn prepared() -> &'static Self {
        let thread = Self::current();
        if thread.time() >= thread.chores_time.get() {
            thread.do_chores();
        }
        thread
    }

    #[inline(always)]
    fn time(&self) -> u64 {
        GENERATION.load(Ordering::Relaxed) + self.walk.visits()
    }

    #[cold]
    #[inline(never)]
    fn do_chores(&self) {
        if self.generation.get() == GENERATION.load(Ordering::Relaxed) {
            self.set_alarm();
        } else {
            self.reconfigure();
        }
        access::change_both(|tables| tables.tidy());
    }

    fn set_alarm(&self) {
        let time = self.generation.get() + self.walk.visits() + TIDYING_PERIOD;
        let is_routine = self.config().policy == Policy::Adaptive && !self.config().audit;
        self.chores_time.set(time);
        self.under_way_until.set(0);
        self.routine_until.set(if is_routine { time } else { 0 });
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
        let previous = self.config.replace(config);
        self.walk.configure(&config);
        self.shared_nodes.set(0);
        self.set_alarm();
        if previous != config {
            access::change_both(|tables| tables.clear());
        }
    }

    /// Whether a fixed cache is taking more entries than its size, until the check ends.
    #[inline(always)]
    pub(super) fn is_in_graph(&self) -> bool {
        self.shared_nodes.get() == TOLERATED_SHARING
    }

    /// Counts a node that the check may meet again. In a graph a fixed cache could take exponential
    /// time, so after too many the check goes on under the rule of `adaptive`. The outermost node
    /// gets the guard that ends this.
    #[inline]
    pub(super) fn join_check(&self, may_be_shared: bool) -> Option<Outermost> {
        let mut config = self.config();
        let is_fixed = matches!(config.policy, Policy::Lru | Policy::Direct);
        if may_be_shared && is_fixed && self.walk.rule().caches && !self.is_in_graph() {
            self.shared_nodes.set(self.shared_nodes.get() + 1);
            if self.is_in_graph() {
                config.policy = Policy::Adaptive;
                self.walk.set_rule(Admission::of(&config));
            }
        }
        self.under_way_until.set(self.chores_time.get());
        (!self.has_outermost.replace(true)).then(|| Outermost)
    }
}

/// Lives as long as the first node that joined a check. Its root may have taken the shortcut, or be
/// a rule on a collection.
pub(super) struct Outermost;

impl Drop for Outermost {
    fn drop(&mut self) {
        let thread = ThreadCache::current();
        let was_in_graph = thread.is_in_graph();
        thread.shared_nodes.set(0);
        thread.under_way_until.set(0);
        thread.has_outermost.set(false);
        if was_in_graph {
            thread.walk.set_rule(Admission::of(&thread.config()));
            access::change_both(|tables| tables.drop_extras());
        }
    }
}
