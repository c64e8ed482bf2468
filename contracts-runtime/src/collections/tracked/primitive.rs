//! Hashes integers and strings without a `Hash` bound.

use super::key_table::fingerprint;
use alloc::{boxed::Box, rc::Rc, string::String, sync::Arc};
use core::mem;

/// The hash of `key`, if its type is one of those. A string has the hash of its `str`.
#[inline]
pub(super) fn primitive_hash<Q: ?Sized>(key: &Q) -> Option<u64> {
    primitive_hasher::<Q>().map(|hash| hash(key))
}

/// An optimized build settles this at compile time.
#[inline]
pub(super) fn primitive_hasher<Q: ?Sized>() -> Option<fn(&Q) -> u64> {
    let id = typeid::of::<Q>();
    macro_rules! cast {
        ($($primitive:ty),*) => {$(
            if id == typeid::of::<$primitive>() {
                // SAFETY: `Q` is this type, but for a lifetime that outlasts the borrow of the key.
                return Some(|key| fingerprint(unsafe { mem::transmute_copy::<&Q, &$primitive>(&key) }));
            }
        )*};
    }
    cast!(
        u64,
        u32,
        usize,
        String,
        str,
        &str,
        Box<str>,
        Rc<str>,
        Arc<str>
    );
    cast!(u8, u16, u128, i8, i16, i32, i64, i128, isize, char);
    None
}
