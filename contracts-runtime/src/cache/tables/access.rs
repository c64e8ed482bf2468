//! Who owns the tables, and who may enter them.
//!
//! A thread's tables are its own, so checks never wait for one another. The exception is `release`,
//! which must take a `Weak` out of every thread that has seen an `Arc`.

use super::deferred::DeferredDrops;
use super::registry::TableRegistry;
use crate::cache::try_lock::{TryLock, TryLockGuard};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell, RefMut};
use core::mem::{self, ManuallyDrop};
use core::time::Duration;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

struct ThreadTables {
    for_rc: RefCell<ManuallyDrop<TableRegistry>>,
    for_arc: OnceCell<Arc<SharedTables>>,
}

/// Tables that other threads can reach.
struct SharedTables(TryLock<TableRegistry>);

// SAFETY: another thread only calls `TableRegistry::release`, under the lock. That drops a
// `sync::Weak`, which any thread may do, and defers the values' drops without running their code.
// The owner empties the tables, and does those drops, before it gives up its share.
unsafe impl Sync for SharedTables {}
// SAFETY: as for `Sync`.
unsafe impl Send for SharedTables {}

thread_local! {
    static TABLES: ThreadTables = const {
        ThreadTables {
            for_rc: RefCell::new(ManuallyDrop::new(TableRegistry::new())),
            for_arc: OnceCell::new(),
        }
    };
}

/// A thread holds this lock for as long as it is in another's tables.
fn all_threads() -> MutexGuard<'static, Vec<Arc<SharedTables>>> {
    static ALL: Mutex<Vec<Arc<SharedTables>>> = Mutex::new(Vec::new());
    ALL.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SharedTables {
    #[cold]
    fn register() -> Arc<Self> {
        let shared = Arc::new(Self(TryLock::new(TableRegistry::new())));
        all_threads().push(shared.clone());
        shared
    }

    /// For the owner, who waits for another thread's `release` but not for itself.
    #[inline]
    fn lock(&self) -> Option<TryLockGuard<'_, TableRegistry>> {
        self.0.try_lock().or_else(|| {
            let _no_releases = all_threads();
            self.0.try_lock()
        })
    }
}

/// This thread's tables of one kind, while it has them to itself.
pub(crate) enum OpenTables<'a> {
    ForRc(RefMut<'a, ManuallyDrop<TableRegistry>>),
    ForArc(TryLockGuard<'a, TableRegistry>),
}

impl OpenTables<'_> {
    #[inline]
    pub(crate) fn registry(&mut self) -> &mut TableRegistry {
        match self {
            Self::ForRc(tables) => tables,
            Self::ForArc(tables) => tables.value(),
        }
    }

    /// Gives what has left the tables, which may now be dropped.
    pub(crate) fn close(mut self) -> DeferredDrops {
        mem::take(&mut self.registry().deferred)
    }
}

/// The tables for `Arc` or for `Rc`. There are none for a check inside a remembered value's `clone`,
/// or once the thread is ending.
#[inline(always)]
pub(crate) fn open(is_atomic: bool) -> Option<OpenTables<'static>> {
    // SAFETY: `ThreadTables` is not `Sync`, so the reference stays on this thread. The result is
    // never stored, and a thread-local is not dropped under a call that will return.
    let own = unsafe { &*TABLES.try_with(core::ptr::from_ref).ok()? };
    Some(match is_atomic {
        true => OpenTables::ForArc(own.for_arc.get_or_init(SharedTables::register).lock()?),
        false => OpenTables::ForRc(own.for_rc.try_borrow_mut().ok()?),
    })
}

/// Runs `run` on them, closes them, and then drops the values that it took out.
pub(crate) fn change<R>(is_atomic: bool, run: impl FnOnce(&mut TableRegistry) -> R) -> Option<R> {
    let outcome = open(is_atomic).map(|mut it| (run(it.registry()), it.close()));
    outcome.map(|(result, _deferred)| result)
}

/// The same for the tables of both kinds.
pub(crate) fn change_both(mut run: impl FnMut(&mut TableRegistry)) {
    let mut change = |is_atomic| open(is_atomic).map(|mut it| (run(it.registry()), it.close()));
    let has_seen_arc = TABLES.try_with(|own| own.for_arc.get().is_some()) == Ok(true);
    // Dropped only after both have had their turn, since dropping may panic.
    let _deferred = (change(false), has_seen_arc.then(|| change(true)));
}

/// `process::exit` may run this under a call that is in the tables. Those are then left alone.
impl Drop for ThreadTables {
    fn drop(&mut self) {
        let empty = |tables: &mut TableRegistry| {
            tables.clear();
            mem::take(&mut tables.deferred)
        };
        let _deferred = self.for_rc.try_borrow_mut().map(|mut it| empty(&mut it));
        let Some(shared) = self.for_arc.get() else {
            return;
        };
        // Emptied while still on the list, so that `release` waits until the anchors are gone.
        if let Some(_deferred) = shared.lock().map(|mut it| empty(it.value())) {
            all_threads().retain(|other| !Arc::ptr_eq(other, shared));
        }
    }
}

/// Tables stay busy for longer only if their owner is waiting for us, from a value's `clone`.
const RELEASE_TIMEOUT: Duration = Duration::from_secs(2);

/// Releases an `Arc`'s address in the tables of every other thread, until `is_done`.
pub(crate) fn release_elsewhere(address: usize, is_done: impl Fn() -> bool) {
    let own = TABLES.try_with(|own| own.for_arc.get().map(Arc::as_ptr));
    let is_foreign = |shared: &&Arc<SharedTables>| own != Ok(Some(Arc::as_ptr(shared)));
    let mut start = None;
    while !is_done() {
        let mut reached_all = true;
        for shared in all_threads().iter().filter(is_foreign) {
            reached_all &= (shared
                .0
                .try_lock()
                .map(|mut it| it.value().release(address)))
            .is_some();
        }
        if reached_all || start.get_or_insert_with(Instant::now).elapsed() > RELEASE_TIMEOUT {
            return;
        }
        std::thread::yield_now();
    }
}
