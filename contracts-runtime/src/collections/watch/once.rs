//! A box that is filled through `&` without waiting, and emptied through `&mut`.

use crate::atomic::AtomicPtr;
use crate::atomic::Ordering::{AcqRel, Acquire};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr;

/// `once_cell::race::OnceBox` has no access through `&mut`, which writes need.
pub(crate) struct OnceBox<T>(AtomicPtr<T>, PhantomData<*mut T>);

// SAFETY: it owns its `T`.
unsafe impl<T: Send> Send for OnceBox<T> {}
// SAFETY: any thread may fill it, and any may read it.
unsafe impl<T: Send + Sync> Sync for OnceBox<T> {}

impl<T> OnceBox<T> {
    pub(crate) const fn new() -> Self {
        Self(AtomicPtr::new(ptr::null_mut()), PhantomData)
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        // SAFETY: it is null, or a box that lives until `self` is borrowed mutably.
        unsafe { self.0.load(Acquire).as_ref() }
    }

    /// Threads that race may each call `make`. All get the winner's value.
    #[inline]
    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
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

    #[inline]
    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: it is null, or a box that only `self` points to.
        unsafe { self.0.get_mut().as_mut() }
    }

    #[inline]
    pub(crate) fn take(&mut self) -> Option<Box<T>> {
        let pointer = core::mem::replace(self.0.get_mut(), ptr::null_mut());
        // SAFETY: `fill` made the box, and nothing points to it any more.
        (!pointer.is_null()).then(|| unsafe { Box::from_raw(pointer) })
    }
}

impl<T> Drop for OnceBox<T> {
    #[inline]
    fn drop(&mut self) {
        self.take();
    }
}
