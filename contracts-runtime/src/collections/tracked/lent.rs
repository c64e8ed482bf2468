//! Pointers to a map's own keys.
//!
//! A check has only `&`, which may be on another thread or have had its lifetimes shortened, so it
//! must not clone a key for the map to keep. It points at the map's own keys instead, which stay
//! where they are until the next write. That write first replaces the pointers with clones.

use core::ptr::NonNull;

/// It does not name the key's type, so that a map stays covariant and its keys may dangle at a drop.
#[derive(Clone, Copy)]
pub(super) struct LentKey(NonNull<()>);

// SAFETY: it is followed only through a reference to the map that holds the key.
unsafe impl Send for LentKey {}
// SAFETY: as above.
unsafe impl Sync for LentKey {}

impl LentKey {
    pub(super) fn new<K>(key: &K) -> Self {
        Self(NonNull::from(key).cast())
    }

    /// # Safety
    /// The map is borrowed for `'a`, as a map of `K`s, and has not been changed since it lent the key.
    #[inline]
    pub(super) unsafe fn get<'a, K>(self) -> &'a K {
        // SAFETY: the key is still there. Whatever type it was lent as, it is a `K` if the map's are.
        unsafe { self.0.cast().as_ref() }
    }
}
