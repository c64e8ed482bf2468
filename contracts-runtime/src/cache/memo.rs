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
pub(crate) struct Memo {
    /// `EMPTY`, then `CLAIMED`, then a constant that says what `room` holds, then perhaps a `More`.
    label: AtomicPtr<Label>,
    room: UnsafeCell<Room>,
}

// SAFETY: `insert` takes only values that are `Send + Sync`. One thread wins the right to write
// `room`, readers wait for the `Release` store that follows, and nothing else writes through `&`.
unsafe impl Sync for Memo {}
impl RefUnwindSafe for Memo {}

#[derive(Clone, Copy)]
struct Label {
    /// Tells the property and the value's type. `None` if the room holds nothing.
    id: Option<fn() -> TypeId>,
    drop: Option<unsafe fn(*mut Room)>,
    /// Whether this is the start of a `More`.
    has_more: bool,
    /// Whether there is nothing to drop or free.
    is_plain: bool,
}

/// Takes a constant label's place when a second property comes, so that one costs no pointer.
#[repr(C)]
struct More {
    label: Label,
    memo: Memo,
}

const VACANT: Label = Label {
    id: None,
    drop: None,
    has_more: false,
    is_plain: true,
};
static EMPTY: Label = VACANT;
static CLAIMED: Label = VACANT;

const fn stored(label: &'static Label) -> *mut Label {
    ptr::from_ref(label).cast_mut()
}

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

const fn label_of<K: ?Sized, V>() -> Label {
    let drop: Option<unsafe fn(*mut Room)> = match (fits::<V>(), mem::needs_drop::<V>()) {
        (true, false) => None,
        (true, true) => Some(drop_as::<V>),
        (false, _) => Some(drop_as::<Box<V>>),
    };
    Label {
        id: Some(id_of::<K, V>),
        drop,
        has_more: false,
        is_plain: drop.is_none(),
    }
}

impl Memo {
    pub(crate) const fn new() -> Self {
        Self {
            label: AtomicPtr::new(stored(&EMPTY)),
            room: UnsafeCell::new(Room::uninit()),
        }
    }

    /// The label, with the pointer that it was read from.
    #[inline(always)]
    fn label(&self) -> (*mut Label, &Label) {
        let pointer = self.label.load(Acquire);
        // SAFETY: it points to a constant, or to a `More` that lives until `clear` gets `&mut`.
        (pointer, unsafe { &*pointer })
    }

    fn next(&self) -> Option<&Self> {
        let (pointer, label) = self.label();
        // SAFETY: such a label is the first field of a `More`, which lives as long as it does.
        (label.has_more).then(|| unsafe { &(*pointer.cast::<More>()).memo })
    }

    /// The value of the property `K`.
    #[inline(always)]
    pub(crate) fn get<K: ?Sized, V: 'static>(&self) -> Option<&V> {
        let wanted: fn() -> TypeId = id_of::<K, V>;
        let holder = match self.label().1.id {
            Some(id) if ptr::fn_addr_eq(id, wanted) => self,
            Some(_) => self.find(wanted)?,
            None => return None,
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
        let memos = || core::iter::successors(Some(self), |memo| memo.next());
        let id = |memo: &Self| memo.label().1.id;
        (memos().find(|memo| id(memo).is_some_and(|id| ptr::fn_addr_eq(id, wanted))))
            .or_else(|| memos().find(|memo| id(memo).is_some_and(|id| id() == wanted())))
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
        (memo.label).store(stored(const { &label_of::<K, V>() }), Release);
    }

    #[inline(always)]
    fn claim(&self) -> Option<&Self> {
        let claim =
            (self.label).compare_exchange(stored(&EMPTY), stored(&CLAIMED), Acquire, Relaxed);
        claim.is_ok().then_some(self)
    }

    /// Adds a memo after the last one, already claimed.
    #[inline(never)]
    fn claim_further(&self, wanted: fn() -> TypeId) -> Option<&Self> {
        let (pointer, &label) = self.label();
        if label.id?() == wanted() {
            return None;
        }
        if label.has_more {
            return self.next()?.claim_further(wanted);
        }
        let more = Box::into_raw(Box::new(More {
            label: Label {
                has_more: true,
                is_plain: false,
                ..label
            },
            memo: Self {
                label: AtomicPtr::new(stored(&CLAIMED)),
                room: UnsafeCell::new(Room::uninit()),
            },
        }));
        if (self
            .label
            .compare_exchange(pointer, more.cast(), AcqRel, Relaxed))
        .is_ok()
        {
            return self.next();
        }
        // SAFETY: another thread was first, so ours was never shared.
        drop(unsafe { Box::from_raw(more) });
        None
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        let pointer = mem::replace(self.label.get_mut(), stored(&EMPTY));
        // SAFETY: it pointed to a constant, or to a `More` that nothing has freed.
        if !unsafe { &*pointer }.is_plain {
            // SAFETY: the label was this memo's, which is now marked empty.
            unsafe { self.drop_contents(pointer) }
        }
    }

    /// # Safety
    /// `pointer` was this memo's label, and is no longer.
    #[inline(never)]
    unsafe fn drop_contents(&mut self, pointer: *mut Label) {
        // SAFETY: the label tells what the room holds and whether it starts a box. Both are now
        // ours alone. The box goes even if the value's `drop` panics.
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
        assert!(memo.next().is_some_and(|next| next.next().is_none()));
    }
}
