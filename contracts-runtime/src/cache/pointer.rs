//! What the tables need of `Rc` and `Arc`.

use alloc::rc::{self, Rc};
use alloc::sync::{self, Arc};
use core::ops::Deref;

/// A reference-counted pointer.
pub trait Counted: Deref {
    /// Its `Weak`, which never touches the value that it points to, not even when dropped.
    type Anchor;
    /// Whether another thread may come to release an anchor.
    const IS_ATOMIC: bool;

    /// Whether any anchor, ours or not, exists.
    fn is_anchored(&self) -> bool;
    /// Whether there is another way to the same value.
    fn is_shared(&self) -> bool;
    /// A new anchor.
    fn anchor(&self) -> Self::Anchor;
    /// Where an anchor's value is or was.
    fn anchored(anchor: &Self::Anchor) -> *const Self::Target;
    /// Whether an anchor's value is gone.
    fn is_dead(anchor: &Self::Anchor) -> bool;

    /// Where the value is.
    fn as_pointer(&self) -> *const Self::Target {
        &raw const **self
    }

    /// Whether `anchor` holds this value, with the same length or methods.
    fn is_held_by(&self, anchor: &Self::Anchor) -> bool {
        core::ptr::eq(Self::anchored(anchor), self.as_pointer())
    }
}

macro_rules! counted {
    ($pointer:ident, $module:ident, $is_atomic:literal) => {
        impl<T: ?Sized> Counted for $pointer<T> {
            type Anchor = $module::Weak<T>;
            const IS_ATOMIC: bool = $is_atomic;

            fn is_anchored(&self) -> bool {
                Self::weak_count(self) > 0
            }

            fn is_shared(&self) -> bool {
                Self::strong_count(self) > 1
            }

            fn anchor(&self) -> Self::Anchor {
                Self::downgrade(self)
            }

            fn anchored(anchor: &Self::Anchor) -> *const T {
                anchor.as_ptr()
            }

            fn is_dead(anchor: &Self::Anchor) -> bool {
                anchor.strong_count() == 0
            }
        }
    };
}

counted!(Rc, rc, false);
counted!(Arc, sync, true);
