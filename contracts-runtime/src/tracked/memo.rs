//! What is known about one `Tracked` node. It is filled through `&`, from any thread and without
//! waiting, and emptied only through `&mut`.

use crate::erased::{DropFn, Room};
use std::any::TypeId;
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

/// Enough for a smallest key, a largest key, a height and a size.
const WORDS: usize = 4;

/// A list of slots, one for each property. They fill in order, so the first empty one ends it.
/// Slots after the first are allocated when needed and then reused.
pub(super) struct Memo {
    /// Null while empty, `CLAIMED` while being filled, then what `value` holds.
    kind: AtomicPtr<Kind>,
    next: AtomicPtr<Memo>,
    value: UnsafeCell<Room<WORDS>>,
}

// SAFETY: `insert` takes only values that are `Send + Sync`. One thread wins the right to write
// `value`, readers wait for the `Release` store that follows, and nothing else writes through `&`.
unsafe impl Sync for Memo {}
impl UnwindSafe for Memo {}
impl RefUnwindSafe for Memo {}

struct Kind {
    /// Tells the property and the value's type. One pair may have a `Kind` at several addresses.
    id: fn() -> TypeId,
    drop: Option<DropFn<WORDS>>,
}

impl Kind {
    #[cold]
    fn has_id(&self, id: fn() -> TypeId) -> bool {
        (self.id)() == id()
    }
}

static CLAIMED: Kind = Kind {
    id: TypeId::of::<()>,
    drop: None,
};

/// Kept out of line, so that it mostly has one address and a comparison need not call it.
#[inline(never)]
fn id_of<K: ?Sized, V>() -> TypeId {
    typeid::of::<(PhantomData<K>, V)>()
}

#[inline(always)]
fn kind_of<K: ?Sized, V>() -> &'static Kind {
    const {
        &Kind {
            id: id_of::<K, V>,
            drop: Room::drop_fn::<V>(),
        }
    }
}

impl Memo {
    pub(super) const fn new() -> Self {
        Self {
            kind: AtomicPtr::new(ptr::null_mut()),
            next: AtomicPtr::new(ptr::null_mut()),
            value: UnsafeCell::new(Room::empty()),
        }
    }

    #[inline(always)]
    fn kind(&self) -> Option<&'static Kind> {
        // SAFETY: only null and references to statics are ever stored.
        unsafe { self.kind.load(Acquire).as_ref() }
    }

    #[inline(always)]
    fn next(&self) -> Option<&Self> {
        // SAFETY: it is null, or a box that lives until `self` is dropped.
        unsafe { self.next.load(Acquire).as_ref() }
    }

    #[inline(always)]
    fn holds<K: ?Sized, V>(kind: &Kind) -> bool {
        ptr::fn_addr_eq(kind.id, id_of::<K, V> as fn() -> TypeId) || kind.has_id(id_of::<K, V>)
    }

    #[inline(always)]
    pub(super) fn get<K: ?Sized, V: 'static>(&self) -> Option<&V> {
        let mut slot = self;
        while !Self::holds::<K, V>(slot.kind()?) {
            slot = slot.next()?;
        }
        // SAFETY: the kind says that a `V` was written, and it stays until `clear` gets `&mut`.
        Some(unsafe { (*slot.value.get()).get() })
    }

    #[inline(always)]
    pub(super) fn insert<K: ?Sized, V: Clone + Send + Sync + 'static>(&self, value: &V) {
        // Cloned first: a panic while the slot is claimed would leave it so.
        let value = value.clone();
        let as_stored = |kind: &'static Kind| ptr::from_ref(kind).cast_mut();
        let mut slot = self;
        let claim = as_stored(&CLAIMED);
        while (slot
            .kind
            .compare_exchange(ptr::null_mut(), claim, Acquire, Relaxed))
        .is_err()
        {
            if slot.kind().is_some_and(Self::holds::<K, V>) {
                return;
            }
            slot = slot.next().unwrap_or_else(|| slot.grow());
        }
        // SAFETY: this thread claimed the slot, and nobody reads it before the store below.
        unsafe { (*slot.value.get()).put(value) };
        slot.kind.store(as_stored(kind_of::<K, V>()), Release);
    }

    #[cold]
    fn grow(&self) -> &Self {
        let new = Box::into_raw(Box::new(Self::new()));
        let next = (self.next).compare_exchange(ptr::null_mut(), new, AcqRel, Acquire);
        let next = next.map_or_else(
            |theirs| {
                // SAFETY: another thread was first, so ours was never shared.
                drop(unsafe { Box::from_raw(new) });
                theirs
            },
            |_| new,
        );
        // SAFETY: it is now `self.next`, which lives until `self` is dropped.
        unsafe { &*next }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        // SAFETY: only null and references to statics are ever stored.
        let Some(kind) = (unsafe { self.kind.get_mut().as_ref() }) else {
            return;
        };
        if kind.drop.is_none() && self.next.get_mut().is_null() {
            *self.kind.get_mut() = ptr::null_mut();
        } else {
            self.clear_slots(kind);
        }
    }

    /// Goes from the last slot to the first: if a value's `drop` panics, no full slot is left
    /// hidden behind an empty one.
    #[inline(never)]
    fn clear_slots(&mut self, kind: &Kind) {
        // SAFETY: it is null, or a box that only `self` points to.
        if let Some(next) = unsafe { self.next.get_mut().as_mut() } {
            next.clear();
        }
        *self.kind.get_mut() = ptr::null_mut();
        if let Some(drop) = kind.drop {
            // SAFETY: the kind was the value's own, and the slot is already marked empty.
            unsafe { drop(self.value.get_mut()) }
        }
    }
}

impl Drop for Memo {
    #[inline]
    fn drop(&mut self) {
        self.clear();
        let next = *self.next.get_mut();
        if !next.is_null() {
            // SAFETY: `grow` made the box, and only `self` points to it.
            drop(unsafe { Box::from_raw(next) });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Kind, Memo, id_of};

    /// Another codegen unit may have its own copy of `id_of`.
    #[test]
    fn a_kind_is_known_at_any_address() {
        let copy = Kind {
            id: || id_of::<u8, u16>(),
            drop: None,
        };
        assert!(Memo::holds::<u8, u16>(&copy) && !Memo::holds::<u16, u8>(&copy));
    }
}
