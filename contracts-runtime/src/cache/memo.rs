//! What is known about a node, kept in the node. It is filled through `&`, from any thread and
//! without waiting, and emptied only through `&mut`.

use alloc::boxed::Box;
use core::any::TypeId;
use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::panic::RefUnwindSafe;
use core::ptr;
use core::sync::atomic::AtomicPtr;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

/// Enough for a smallest key, a largest key and a height. A larger value is boxed.
type Room = MaybeUninit<[usize; 3]>;

/// One property's value, and through its label a memo for the next.
// The label comes last, so that a write to the node finds it in the cache line of the first fields.
#[repr(C)]
pub(crate) struct Memo {
    room: UnsafeCell<Room>,
    /// Null, then `CLAIMED`, then a constant that says what `room` holds, then perhaps a `More`.
    label: AtomicPtr<Label>,
}

// SAFETY: `insert` takes only values that are `Send + Sync`. One thread wins the right to write
// `room`, readers wait for the `Release` store that follows, and nothing else writes through `&`.
unsafe impl Sync for Memo {}
impl RefUnwindSafe for Memo {}

#[derive(Clone, Copy)]
struct Label {
    /// Tells the property and the value's type.
    id: fn() -> TypeId,
    drop: Option<unsafe fn(*mut Room)>,
    /// Whether this is the start of a `More`.
    has_more: bool,
}

/// Takes a constant label's place when a second property comes, so that one costs no pointer.
#[repr(C)]
struct More {
    label: Label,
    memo: Memo,
}

/// Set in the pointer to a label if there is something to drop or free, so that a write to the node
/// need not follow it.
const OWNS: usize = 1;

static CLAIMED: Label = Label {
    id: TypeId::of::<()>,
    drop: None,
    has_more: false,
};

/// Kept out of line, so that it mostly has one address and a comparison need not call it.
#[inline(never)]
fn id_of<K: ?Sized, V>() -> TypeId {
    typeid::of::<(PhantomData<K>, V)>()
}

const fn fits<V>() -> bool {
    size_of::<V>() <= size_of::<Room>() && align_of::<V>() <= align_of::<Room>()
}

/// # Safety
/// The room holds a `V` in place, and counts as empty afterwards.
unsafe fn drop_as<V>(room: *mut Room) {
    // SAFETY: the caller vouches for the room.
    unsafe { room.cast::<V>().drop_in_place() }
}

/// The pointer that a memo holds for a `V` of the property `K`. Each codegen unit may have its own.
#[inline(always)]
fn label_of<K: ?Sized, V>() -> *mut Label {
    let label = const {
        &Label {
            id: id_of::<K, V>,
            drop: match (fits::<V>(), mem::needs_drop::<V>()) {
                (true, false) => None,
                (true, true) => Some(drop_as::<V>),
                (false, _) => Some(drop_as::<Box<V>>),
            },
            has_more: false,
        }
    };
    let tag = if label.drop.is_some() { OWNS } else { 0 };
    ptr::from_ref(label).cast_mut().wrapping_byte_add(tag)
}

fn untagged(pointer: *mut Label) -> *mut Label {
    pointer.map_addr(|address| address & !OWNS)
}

impl Memo {
    pub(crate) const fn new() -> Self {
        Self {
            label: AtomicPtr::new(ptr::null_mut()),
            room: UnsafeCell::new(Room::uninit()),
        }
    }

    /// What a pointer that was read from this memo leads to: the label, and the next memo.
    fn read(&self, pointer: *mut Label) -> Option<(&Label, Option<&Self>)> {
        let pointer = untagged(pointer);
        // SAFETY: it is null, or points to a constant, or to a `More` that lives until `clear` gets
        // `&mut`. A label that has more is the first field of a `More`.
        unsafe {
            let label = pointer.as_ref()?;
            Some((
                label,
                label.has_more.then(|| &(*pointer.cast::<More>()).memo),
            ))
        }
    }

    /// The value of the property `K`.
    #[inline(always)]
    pub(crate) fn get<K: ?Sized, V: 'static>(&self) -> Option<&V> {
        let holder = match self.label.load(Acquire) {
            label if label == label_of::<K, V>() => self,
            label if label.is_null() => return None,
            _ => self.find(id_of::<K, V>)?,
        };
        let room = holder.room.get();
        // SAFETY: the label says that `insert` wrote a `V` in this way, and it stays until `clear`
        // gets `&mut`.
        Some(unsafe {
            match fits::<V>() {
                true => &*room.cast::<V>(),
                false => &*room.cast::<Box<V>>(),
            }
        })
    }

    /// Compares addresses first, and then ids: a function may have a copy in each codegen unit.
    #[inline(never)]
    fn find(&self, wanted: fn() -> TypeId) -> Option<&Self> {
        let search = |is_wanted: &dyn Fn(fn() -> TypeId) -> bool| {
            let mut memo = self;
            loop {
                let (label, next) = memo.read(memo.label.load(Acquire))?;
                if is_wanted(label.id) {
                    return Some(memo);
                }
                memo = next?;
            }
        };
        search(&|id| ptr::fn_addr_eq(id, wanted)).or_else(|| search(&|id| id() == wanted()))
    }

    /// Remembers the value of the property `K`, unless another thread is in the way.
    #[inline(always)]
    pub(crate) fn insert<K: ?Sized, V: Send + Sync + 'static>(&self, value: V) {
        let Some(memo) = self.claim().or_else(|| self.claim_further(id_of::<K, V>)) else {
            return;
        };
        let room = memo.room.get();
        // SAFETY: this thread claimed the room, and nobody reads it before the store below. What
        // is written fits: a box of a sized value is one word.
        unsafe {
            match fits::<V>() {
                true => room.cast::<V>().write(value),
                false => room.cast::<Box<V>>().write(Box::new(value)),
            }
        }
        memo.label.store(label_of::<K, V>(), Release);
    }

    #[inline(always)]
    fn claim(&self) -> Option<&Self> {
        let claimed = (&raw const CLAIMED).cast_mut();
        let claim = (self.label).compare_exchange(ptr::null_mut(), claimed, Acquire, Relaxed);
        claim.is_ok().then_some(self)
    }

    /// Adds a memo after the last one, already claimed.
    #[inline(never)]
    fn claim_further(&self, wanted: fn() -> TypeId) -> Option<&Self> {
        let pointer = self.label.load(Acquire);
        let (label, next) = self.read(pointer)?;
        if ptr::eq(label, &CLAIMED) || (label.id)() == wanted() {
            return None;
        }
        if let Some(next) = next {
            return next.claim_further(wanted);
        }
        let mut more = Box::new(More {
            label: *label,
            memo: Self::new(),
        });
        more.label.has_more = true;
        *more.memo.label.get_mut() = (&raw const CLAIMED).cast_mut();
        let more = Box::into_raw(more);
        let tagged = more.cast::<Label>().wrapping_byte_add(OWNS);
        if (self
            .label
            .compare_exchange(pointer, tagged, AcqRel, Relaxed))
        .is_ok()
        {
            return self.read(tagged)?.1;
        }
        // SAFETY: another thread was first, so ours was never shared.
        drop(unsafe { Box::from_raw(more) });
        None
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        if self.label.get_mut().addr() & OWNS != 0 {
            self.drop_contents();
        }
        *self.label.get_mut() = ptr::null_mut();
    }

    #[cold]
    #[inline(never)]
    fn drop_contents(&mut self) {
        let pointer = untagged(mem::replace(self.label.get_mut(), ptr::null_mut()));
        // SAFETY: a tagged pointer leads to a label, which tells what the room holds and whether it
        // starts a box. Both are now ours alone. The box goes even if the value's `drop` panics.
        unsafe {
            let label = *pointer;
            let _more = label
                .has_more
                .then(|| Box::from_raw(pointer.cast::<More>()));
            if let Some(drop) = label.drop {
                drop(self.room.get());
            }
        }
    }
}

impl Drop for Memo {
    #[inline]
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::{Memo, fits, id_of};

    #[test]
    fn only_a_small_value_with_a_words_alignment_stays_in_place() {
        #[repr(align(16))]
        struct Aligned;
        assert!(fits::<[usize; 3]>() && fits::<u8>());
        assert!(!fits::<[usize; 4]>() && !fits::<Aligned>());
        assert_eq!(size_of::<Memo>(), size_of::<[usize; 4]>());
    }

    /// Another codegen unit may have its own copy of `id_of`.
    #[test]
    #[expect(clippy::redundant_closure, reason = "it has an address of its own")]
    fn a_property_is_known_by_any_copy_of_its_id() {
        let memo = Memo::new();
        memo.insert::<(), _>(());
        memo.insert::<u8, _>(7_u16);
        assert!(memo.find(|| id_of::<u8, u16>()).is_some());
        assert!(memo.find(|| id_of::<u16, u8>()).is_none());
    }

    #[test]
    fn a_property_takes_one_place_however_often_it_comes() {
        let memo = Memo::new();
        for _ in 0..3 {
            memo.insert::<u8, _>(1);
            memo.insert::<u16, _>(2);
        }
        assert_eq!(
            (memo.get::<u8, _>(), memo.get::<u16, _>()),
            (Some(&1), Some(&2))
        );
        fn next(memo: &Memo) -> Option<&Memo> {
            memo.read(memo.label.load(super::Acquire))?.1
        }
        assert!(next(&memo).is_some_and(|second| next(second).is_none()));
    }
}
