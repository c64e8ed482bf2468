//! Without std: the parts of a record that one task writes while others read it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ptr;

use crate::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use crate::atomic::{AtomicPtr, AtomicUsize};

/// Who has a record.
pub(super) struct Owner {
    /// Where on the stack it was taken, or zero while it is free.
    address: AtomicUsize,
    /// The id of its task plus one, or zero.
    task: AtomicUsize,
}

impl Owner {
    pub const fn new() -> Self {
        Owner {
            address: AtomicUsize::new(0),
            task: AtomicUsize::new(0),
        }
    }

    /// Takes the record if it is free. Its last owner's writes come before the new one's.
    pub fn try_set(&self, address: usize, task: usize) -> bool {
        let is_taken = self.address.load(Relaxed) == 0
            && (self.address.compare_exchange(0, address, Acquire, Relaxed)).is_ok();
        if is_taken {
            self.task.store(task, Relaxed);
        }
        is_taken
    }

    /// The address and the task.
    pub fn get(&self) -> (usize, usize) {
        (self.address.load(Relaxed), self.task.load(Relaxed))
    }

    pub fn clear(&self) {
        self.task.store(0, Relaxed);
        self.address.store(0, Release);
    }
}

/// A `&'static T` or none. Who reads one also sees what was written before it.
pub(super) struct StaticRef<T>(AtomicPtr<T>);

impl<T: Sync> StaticRef<T> {
    pub const fn new() -> Self {
        StaticRef(AtomicPtr::new(ptr::null_mut()))
    }

    pub fn set(&self, value: Option<&'static T>) {
        let pointer = value.map_or(ptr::null(), ptr::from_ref);
        self.0.store(pointer.cast_mut(), Release);
    }

    pub fn get(&self) -> Option<&'static T> {
        // SAFETY: `set` stores only null or a `&'static T`.
        unsafe { self.0.load(Acquire).as_ref() }
    }
}

/// A list that is only ever taken whole, as a task may take another's record for its own.
pub(super) struct SwappedList<T>(AtomicPtr<Vec<T>>);

impl<T: Send> SwappedList<T> {
    pub const fn new() -> Self {
        SwappedList(AtomicPtr::new(ptr::null_mut()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.load(Relaxed).is_null()
    }

    pub fn swap(&self, items: Vec<T>) -> Vec<T> {
        let new = match items.is_empty() {
            true => ptr::null_mut(),
            false => Box::into_raw(Box::new(items)),
        };
        let old = self.0.swap(new, AcqRel);
        match old.is_null() {
            true => Vec::new(),
            // SAFETY: it came from `into_raw` above, and the swap has made this its only holder.
            false => *unsafe { Box::from_raw(old) },
        }
    }
}
