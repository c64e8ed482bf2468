//! A lock that is only ever tried. With no waiter to wake, it is given back by a plain store, where
//! a `Mutex` takes a second atomic exchange. That is about 6% of a checked insert on `Arc`.

use core::cell::UnsafeCell;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};

pub(super) struct Latch<T> {
    is_held: AtomicBool,
    value: UnsafeCell<T>,
}

pub(crate) struct Held<'a, T>(&'a Latch<T>);

impl<T> Latch<T> {
    pub(super) fn new(value: T) -> Self {
        Self {
            is_held: AtomicBool::new(false),
            value: UnsafeCell::new(value),
        }
    }

    #[inline(always)]
    pub(super) fn try_hold(&self) -> Option<Held<'_, T>> {
        (!self.is_held.swap(true, Acquire)).then(|| Held(self))
    }
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: there is one `Held` at a time, and it is borrowed.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Held<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: there is one `Held` at a time, and it is borrowed for writing.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for Held<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.is_held.store(false, Release);
    }
}
