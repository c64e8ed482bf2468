//! Keeps a cache inside a key from setting off clippy's `mutable_key_type` in users' code.
//!
//! What our types remember changes behind `&`, but never how they hash or compare. The lint looks
//! for an `UnsafeCell` in every field, and only the user's `clippy.toml` can exempt a type. But it
//! passes over an array of no elements. So that is what a build for clippy declares.
#![allow(
    dead_code,
    reason = "with checks compiled out, there is no memo to hold"
)]

use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};

/// `cargo clippy` sets this variable, also for the dependencies that it does not lint.
const DECLARED: usize = option_env!("CLIPPY_ARGS").is_none() as usize;

/// A `T` of at most `WORDS` words, which may have cells or atomics in it.
///
/// Even with no element declared, rustc takes the whole union to be writable behind `&` if a `T` is.
/// That matters only to a build script that runs under clippy.
#[repr(C)]
pub(crate) union OpaqueCell<T, const WORDS: usize> {
    /// An array, behind a projection, since only there does clippy work out its length.
    _value: ManuallyDrop<<Option<[T; DECLARED]> as IntoIterator>::Item>,
    _words: MaybeUninit<[usize; WORDS]>,
}

impl<T, const WORDS: usize> OpaqueCell<T, WORDS> {
    pub(crate) const fn new(value: T) -> Self {
        const { assert!(size_of::<T>() <= size_of::<[usize; WORDS]>()) }
        let mut cell = MaybeUninit::<Self>::uninit();
        // SAFETY: a `T` fits and is aligned, and any bytes are valid for the union.
        unsafe {
            cell.as_mut_ptr().cast::<T>().write(value);
            cell.assume_init()
        }
    }
}

impl<T, const WORDS: usize> Deref for OpaqueCell<T, WORDS> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: `new` put a `T` there.
        unsafe { &*(&raw const *self).cast() }
    }
}

impl<T, const WORDS: usize> DerefMut for OpaqueCell<T, WORDS> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: `new` put a `T` there.
        unsafe { &mut *(&raw mut *self).cast() }
    }
}

impl<T, const WORDS: usize> Drop for OpaqueCell<T, WORDS> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the `T` is not used again.
        unsafe { core::ptr::drop_in_place::<T>(&mut **self) }
    }
}
