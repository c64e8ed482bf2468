//! One thread's cache settings, and when its tables are next maintained. It has no destructor, so a
//! check in another thread-local's destructor can still use it.

use super::tables::access;
use crate::regcheck::config::{CacheConfig, Policy};
use crate::regcheck::steps::OnExit;
use crate::regcheck::walk::{Admission, Walk};
use core::cell::Cell;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use once_cell::sync::Lazy;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Goes up by a `MAINTENANCE_PERIOD` when the shared configuration changes. Added to a thread's
/// visits, it makes a clock, so that one comparison finds both that and a sweep that is due.
static GENERATION: AtomicU64 = AtomicU64::new(MAINTENANCE_PERIOD);

/// The tables are searched for dead nodes once in so many visits, whatever those are to.
const MAINTENANCE_PERIOD: u64 = 1 << 12;
/// A check under `lru` or `direct` may pass this many shared nodes before it is taken to be
/// walking a graph path by path.
const TOLERATED_SHARING: u32 = 1 << 14;

fn shared_config() -> MutexGuard<'static, CacheConfig> {
    static CONFIG: Lazy<Mutex<CacheConfig>> = Lazy::new(|| Mutex::new(CacheConfig::from_env()));
    CONFIG.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn set_shared_config(config: CacheConfig) {
    let mut shared = shared_config();
    *shared = config;
    GENERATION.fetch_add(MAINTENANCE_PERIOD, Relaxed);
}

#[inline]
fn clock() -> u64 {
    GENERATION.load(Relaxed) + Walk::current().visits()
}

pub(crate) struct ThreadCache {
    generation: Cell<u64>,
    /// The time on the clock at which maintenance is due.
    maintenance_time: Cell<u64>,
    /// The same under `adaptive` without audit, else 0.
    routine_until: Cell<u64>,
    /// Whether a node has [joined](Self::join_check) a check. Its root may have been routine.
    is_in_check: Cell<bool>,
    shared_nodes: Cell<u32>,
    config: Cell<CacheConfig>,
    /// Set inside `with_cache`.
    own_config: Cell<Option<CacheConfig>>,
}

thread_local! {
    static THREAD: ThreadCache = const {
        ThreadCache {
            generation: Cell::new(0),
            maintenance_time: Cell::new(0),
            routine_until: Cell::new(0),
            is_in_check: Cell::new(false),
            shared_nodes: Cell::new(0),
            config: Cell::new(CacheConfig::new(Policy::None)),
            own_config: Cell::new(None),
        }
    };
}

impl ThreadCache {
    /// Whether the policy is `adaptive` without audit, and no maintenance is due.
    #[inline]
    pub(crate) fn is_routine() -> bool {
        clock() < THREAD.with(|it| it.routine_until.get())
    }

    /// Takes on the shared configuration if it has changed, and sweeps the tables if it is time.
    #[inline]
    pub(crate) fn maintain_if_due() {
        if clock() >= THREAD.with(|it| it.maintenance_time.get()) {
            Self::maintain();
        }
    }

    #[cold]
    #[inline(never)]
    fn maintain() {
        THREAD.with(|it| match it.generation.get() == GENERATION.load(Relaxed) {
            true => it.schedule_maintenance(),
            false => it.reconfigure(),
        });
        access::change_both(|tables| tables.sweep());
    }

    fn schedule_maintenance(&self) {
        let time = self.generation.get() + Walk::current().visits() + MAINTENANCE_PERIOD;
        let is_routine = Self::config().policy == Policy::Adaptive && !Self::config().audit;
        self.maintenance_time.set(time);
        self.routine_until.set(if is_routine { time } else { 0 });
    }

    /// The configuration as of the last maintenance.
    #[inline]
    pub(crate) fn config() -> CacheConfig {
        THREAD.with(|it| it.config.get())
    }

    pub(super) fn replace_own_config(config: Option<CacheConfig>) -> Option<CacheConfig> {
        let previous = THREAD.with(|it| it.own_config.replace(config));
        THREAD.with(Self::reconfigure);
        previous
    }

    fn reconfigure(&self) {
        // Read under the lock, so that the generation is that of the configuration.
        let shared = shared_config();
        self.generation.set(GENERATION.load(Relaxed));
        let config = self.own_config.get().unwrap_or(*shared);
        drop(shared);
        let previous = self.config.replace(config);
        Walk::current().configure(&config);
        self.shared_nodes.set(0);
        self.schedule_maintenance();
        if previous != config {
            access::change_both(|tables| tables.clear());
        }
    }

    /// Whether a fixed cache is taking more entries than its size, until the check ends.
    pub(super) fn is_in_graph() -> bool {
        THREAD.with(|it| it.shared_nodes.get() == TOLERATED_SHARING)
    }

    /// Whether a check has been [joined](Self::join_check), and no maintenance is due.
    #[inline]
    pub(super) fn is_in_check() -> bool {
        THREAD.with(|it| it.is_in_check.get() && clock() < it.maintenance_time.get())
    }

    /// Runs the check of a node that is not routine. The outermost such node ends the check.
    #[cold]
    #[inline(never)]
    pub(super) fn join_check<V>(may_be_shared: bool, check: impl FnOnce() -> V) -> V {
        Self::maintain_if_due();
        if may_be_shared {
            Self::count_shared_node();
        }
        let is_outermost = THREAD.with(|it| !it.is_in_check.replace(true));
        let unit = &mut ();
        let _guard = is_outermost.then(|| OnExit(unit, |()| Self::end_check()));
        check()
    }

    fn end_check() {
        THREAD.with(|it| it.is_in_check.set(false));
        if THREAD.with(|it| it.shared_nodes.replace(0)) == TOLERATED_SHARING {
            Walk::current().set_admission(Admission::of(&Self::config()));
            access::change_both(|tables| tables.drop_extras());
        }
    }

    /// In a graph a fixed cache could take exponential time, so after too many nodes that it may
    /// meet again, the check goes on under the admission of `adaptive`.
    fn count_shared_node() {
        let mut config = Self::config();
        let is_fixed = matches!(config.policy, Policy::Lru | Policy::Direct);
        if is_fixed && Walk::current().admission().caches && !Self::is_in_graph() {
            THREAD.with(|it| it.shared_nodes.set(it.shared_nodes.get() + 1));
            if Self::is_in_graph() {
                config.policy = Policy::Adaptive;
                Walk::current().set_admission(Admission::of(&config));
            }
        }
    }
}
