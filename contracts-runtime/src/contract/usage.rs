//! What the `profile` feature counts in each contract's descriptor.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::cost::Cause;

/// Of one function, for one `Self`.
#[derive(Default)]
pub(crate) struct Usage {
    pub checks: AtomicU64,
    pub nanoseconds: AtomicU64,
    pub violations: AtomicU64,
    /// Each cause, how often it struck, and at how many elements in all.
    pub rechecks: Mutex<Vec<(Cause, u64, u64)>>,
}

impl Usage {
    pub(super) fn rechecked(&self, cause: Cause, len: usize) {
        let mut all = self.rechecks.lock().unwrap_or_else(PoisonError::into_inner);
        match all.iter_mut().find(|it| it.0 == cause) {
            Some((_, count, elements)) => {
                (*count, *elements) = (*count + 1, *elements + len as u64)
            }
            None => all.push((cause, 1, len as u64)),
        }
    }
}

/// Something that a layer above wants done when the program first checks a contract.
pub(crate) struct AtFirstCheck(pub fn());

inventory::collect!(AtFirstCheck);

/// Times one check.
#[derive(Clone, Copy)]
pub(super) struct Stopwatch(&'static Usage, Option<Instant>);

impl Stopwatch {
    pub fn start(usage: &'static Usage) -> Self {
        static ANY_CHECK: Seen = Seen::new();
        if ANY_CHECK.set() {
            inventory::iter::<AtFirstCheck>().for_each(|it| it.0());
        }
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        Stopwatch(usage, has_clock.then(Instant::now))
    }

    pub fn stop(self, is_violation: bool) {
        let Stopwatch(usage, start) = self;
        let time = start.map_or(0, |start| start.elapsed().as_nanos() as u64);
        usage.nanoseconds.fetch_add(time, Relaxed);
        usage.checks.fetch_add(1, Relaxed);
        if is_violation {
            usage.violations.fetch_add(1, Relaxed);
        }
    }
}

/// Whether something has ever happened. Threads soon only read it.
pub(crate) struct Seen(AtomicBool);

impl Seen {
    pub const fn new() -> Self {
        Seen(AtomicBool::new(false))
    }

    /// Tells whether this is the first time.
    #[inline]
    pub fn set(&self) -> bool {
        !self.get() && !self.0.swap(true, Relaxed)
    }

    #[inline]
    pub fn get(&self) -> bool {
        self.0.load(Relaxed)
    }
}
