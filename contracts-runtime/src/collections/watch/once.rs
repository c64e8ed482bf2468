//! A box that is filled through `&` without waiting, and emptied through `&mut`.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr;
use core::sync::atomic::AtomicPtr;
use core::sync::atomic::Ordering::{AcqRel, Acquire};

/// `once_cell::race::OnceBox` has no access through `&mut`, which writes need.
pub(super) struct OnceBox<T: Send + Sync>(AtomicPtr<T>, PhantomData<Box<T>>);

impl<T: Send + Sync> OnceBox<T> {
    pub(super) const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()), PhantomData)
    }

    #[inline(always)]
    pub(super) fn get(&self) -> Option<&T> {
        // SAFETY: it is null, or a box that lives until `self` is borrowed mutably.
        unsafe { self.0.load(Acquire).as_ref() }
    }

    /// Threads that race may each call `make`. All get the winner's value.
    #[inline(always)]
    pub(super) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.fill(make))
    }

    #[cold]
    #[inline(never)]
    fn fill(&self, make: impl FnOnce() -> T) -> &T {
        let ours = Box::into_raw(Box::new(make()));
        let winner = match (self.0).compare_exchange(ptr::null_mut(), ours, AcqRel, Acquire) {
            Ok(_) => ours,
            Err(theirs) => {
                // SAFETY: another thread was first, so ours was never shared.
                drop(unsafe { Box::from_raw(ours) });
                theirs
            }
        };
        // SAFETY: as in `get`.
        unsafe { &*winner }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: it is null, or a box that only `self` points to.
        unsafe { self.0.get_mut().as_mut() }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<Box<T>> {
        let pointer = ptr::from_mut(self.get_mut()?);
        *self.0.get_mut() = ptr::null_mut();
        // SAFETY: `fill` made the box, and nothing points to it any more.
        Some(unsafe { Box::from_raw(pointer) })
    }
}

impl<T: Send + Sync> Drop for OnceBox<T> {
    #[inline]
    fn drop(&mut self) {
        self.take();
    }
}
