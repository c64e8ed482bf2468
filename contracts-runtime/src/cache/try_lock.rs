//! A lock that is only ever tried. With no waiter to wake, it is given back by a plain store, where
//! a `Mutex` takes a second atomic exchange. That is about 6% of a checked insert on `Arc`.

use crate::atomic::AtomicBool;
use crate::atomic::Ordering::{Acquire, Relaxed, Release};
use core::cell::UnsafeCell;

pub(crate) struct TryLock<T> {
    is_held: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: one thread at a time has the value, and sees what the last one wrote.
unsafe impl<T: Send> Sync for TryLock<T> {}

impl<T> TryLock<T> {
    pub(crate) fn new(value: T) -> Self {
        let (is_held, value) = (AtomicBool::new(false), UnsafeCell::new(value));
        Self { is_held, value }
    }

    pub(crate) fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }

    /// The lock, unless a thread, even this one, has it.
    #[inline]
    pub(crate) fn try_lock(&self) -> Option<TryLockGuard<'_, T>> {
        let taken = (self.is_held).compare_exchange(false, true, Acquire, Relaxed);
        taken.ok().map(|_| TryLockGuard(self))
    }
}

pub(crate) struct TryLockGuard<'a, T>(&'a TryLock<T>);

impl<T> TryLockGuard<'_, T> {
    #[inline]
    pub(crate) fn value(&mut self) -> &mut T {
        // SAFETY: there is one guard at a time, and it is borrowed for writing.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for TryLockGuard<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.is_held.store(false, Release);
    }
}
