//! Keeps a cache inside a key from setting off clippy's `mutable_key_type` in users' code.
//!
//! What our types remember changes behind `&`, but never how they hash or compare. The lint looks
//! for an `UnsafeCell` in every field, and only the user's `clippy.toml` can exempt a type. It does
//! pass over an array of no elements, which the compiler does not.
#![allow(
    dead_code,
    reason = "with checks compiled out, there is no memo to hold"
)]

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::panic::RefUnwindSafe;

/// A `T` of at most `WORDS` words, which may have cells or atomics in it.
pub(crate) struct OpaqueCell<T, const WORDS: usize>(Words<WORDS>, PhantomData<T>);

/// One field with a cell makes the whole of a union writable behind `&`, to rustc and in Miri's
/// aliasing models. The Reference leaves that case open.
#[repr(C)]
union Words<const WORDS: usize> {
    _words: MaybeUninit<[usize; WORDS]>,
    _cell: ManuallyDrop<[UnsafeCell<()>; 0]>,
}

// SAFETY: it gives out only what a `T` would.
unsafe impl<T: Sync, const WORDS: usize> Sync for OpaqueCell<T, WORDS> {}
impl<T: RefUnwindSafe, const WORDS: usize> RefUnwindSafe for OpaqueCell<T, WORDS> {}

impl<T, const WORDS: usize> OpaqueCell<T, WORDS> {
    pub(crate) const fn new(value: T) -> Self {
        const {
            assert!(size_of::<T>() <= size_of::<Self>() && align_of::<T>() <= align_of::<Self>());
        }
        let mut words = MaybeUninit::<Words<WORDS>>::uninit();
        // SAFETY: a `T` fits, and any bytes are a valid `Words`.
        unsafe {
            words.as_mut_ptr().cast::<T>().write(value);
            Self(words.assume_init(), PhantomData)
        }
    }
}

impl<T, const WORDS: usize> Deref for OpaqueCell<T, WORDS> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: `new` put a `T` there.
        unsafe { &*(&raw const self.0).cast() }
    }
}

impl<T, const WORDS: usize> DerefMut for OpaqueCell<T, WORDS> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: `new` put a `T` there.
        unsafe { &mut *(&raw mut self.0).cast() }
    }
}

impl<T, const WORDS: usize> Drop for OpaqueCell<T, WORDS> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the `T` is not used again.
        unsafe { core::ptr::drop_in_place::<T>(&mut **self) }
    }
}
