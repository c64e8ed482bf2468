//! Who owns the tables, and who may enter them.
//!
//! A thread's tables are its own, so checks never wait for one another. The exception is `release`,
//! which must take a `Weak` out of every thread that has seen an `Arc`.

use super::latch::{Held, Latch};
use super::litter::Litter;
use super::shelves::Shelves;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell, RefMut};
use core::mem::{self, ManuallyDrop};
use core::ops::{Deref, DerefMut};
use core::time::Duration;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// One thread's tables.
struct Owner {
    for_rc: RefCell<ManuallyDrop<Shelves>>,
    for_arc: OnceCell<Arc<Shared>>,
}

/// Tables that other threads can reach.
struct Shared(Latch<Shelves>);

// SAFETY: another thread only calls `Shelves::release`, under the latch. That drops a `sync::Weak`, which any thread
// may do, and moves values to the litter without running their code. The owner empties both the
// tables and the litter before it gives up its share.
unsafe impl Sync for Shared {}
// SAFETY: as for `Sync`.
unsafe impl Send for Shared {}

thread_local! {
    static OWNER: Owner = const {
        Owner {
            for_rc: RefCell::new(ManuallyDrop::new(Shelves::new())),
            for_arc: OnceCell::new(),
        }
    };
}

/// A thread holds this lock for as long as it is in another's tables.
static EVERYONE: Mutex<Vec<Arc<Shared>>> = Mutex::new(Vec::new());

fn everyone() -> MutexGuard<'static, Vec<Arc<Shared>>> {
    EVERYONE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    #[cold]
    fn register() -> Arc<Self> {
        let shared = Arc::new(Self(Latch::new(Shelves::new())));
        everyone().push(shared.clone());
        shared
    }

    /// For the owner, who waits for a visitor but not for itself.
    #[inline(always)]
    fn enter(&self) -> Option<Held<'_, Shelves>> {
        self.0.try_hold().or_else(|| self.enter_after_visitors())
    }

    #[cold]
    fn enter_after_visitors(&self) -> Option<Held<'_, Shelves>> {
        let _no_visitors = everyone();
        self.0.try_hold()
    }
}

/// This thread's tables of one kind, while it has them to itself.
pub(crate) enum Open {
    ForRc(RefMut<'static, ManuallyDrop<Shelves>>),
    ForArc(Held<'static, Shelves>),
}

impl Open {
    /// Gives what has left the tables, which may now be dropped.
    pub(crate) fn close(mut self) -> Litter {
        mem::take(&mut self.litter)
    }
}

impl Deref for Open {
    type Target = Shelves;

    #[inline(always)]
    fn deref(&self) -> &Shelves {
        match self {
            Self::ForRc(shelves) => shelves,
            Self::ForArc(shelves) => shelves,
        }
    }
}

impl DerefMut for Open {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Shelves {
        match self {
            Self::ForRc(shelves) => shelves,
            Self::ForArc(shelves) => shelves,
        }
    }
}

#[inline(always)]
fn owner() -> Option<&'static Owner> {
    // SAFETY: `Owner` is not `Sync`, so the reference stays on this thread. Neither it nor an `Open`
    // is ever stored, and a thread-local is not dropped under a call that will return.
    Some(unsafe { &*OWNER.try_with(core::ptr::from_ref).ok()? })
}

/// The tables for `Arc` or for `Rc`. There are none for a check inside a remembered value's
/// `clone`, or once the thread is ending.
#[inline(always)]
pub(crate) fn open(is_atomic: bool) -> Option<Open> {
    Some(match is_atomic {
        true => Open::ForArc(owner()?.for_arc.get_or_init(Shared::register).enter()?),
        false => Open::ForRc(owner()?.for_rc.try_borrow_mut().ok()?),
    })
}

/// Runs `run` on them, closes them, and then drops the values that it took out.
pub(crate) fn with<R>(is_atomic: bool, run: impl FnOnce(&mut Shelves) -> R) -> Option<R> {
    let outcome = open(is_atomic).map(|mut it| (run(&mut it), it.close()));
    outcome.map(|(result, _litter)| result)
}

/// The same for the tables of both kinds.
pub(crate) fn for_both(mut run: impl FnMut(&mut Shelves)) {
    let mut clean = |mut shelves: Open| {
        run(&mut shelves);
        shelves.close()
    };
    let for_arc = || owner()?.for_arc.get().and_then(|_| open(true));
    // Dropped only after both have had their turn, since dropping may panic.
    let _litter = [open(false).map(&mut clean), for_arc().map(&mut clean)];
}

/// `process::exit` may run this under a call that is in the tables. Those are then left alone.
impl Drop for Owner {
    fn drop(&mut self) {
        let empty = |shelves: &mut Shelves| {
            shelves.clear();
            mem::take(&mut shelves.litter)
        };
        let _litter = self.for_rc.try_borrow_mut().map(|mut it| empty(&mut it));
        let Some(shared) = self.for_arc.get() else {
            return;
        };
        // Emptied while still on the list, so that `release` waits until the anchors are gone.
        if let Some(_litter) = shared.enter().map(|mut it| empty(&mut it)) {
            everyone().retain(|other| !Arc::ptr_eq(other, shared));
        }
    }
}

/// Tables stay busy for longer only if their owner is waiting for us, from a value's `clone`.
const PATIENCE: Duration = Duration::from_secs(2);

/// Releases an `Arc`'s address in the tables of every other thread, until `is_done`.
pub(crate) fn release_elsewhere(address: usize, is_done: impl Fn() -> bool) {
    let own = owner().and_then(|owner| owner.for_arc.get());
    let is_foreign = |shared: &&Arc<Shared>| own.is_none_or(|own| !Arc::ptr_eq(own, shared));
    let mut start = None;
    while !is_done() {
        let mut reached_all = true;
        for shared in everyone().iter().filter(is_foreign) {
            reached_all &= (shared.0.try_hold().map(|mut it| it.release(address))).is_some();
        }
        if reached_all || start.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
            return;
        }
        std::thread::yield_now();
    }
}
