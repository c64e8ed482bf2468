//! What is known about a node, kept in the node. It is filled through `&`, from any thread and
//! without waiting, and emptied only through `&mut`.
//!
//! One small value has room in the node. Each other gets a block on the heap, pushed on a list:
//!
//! ```text
//! head -> block -> block -> the label of the value in the room, or null, or `CLAIMED`
//! ```

use crate::atomic::AtomicPtr;
use crate::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::opaque_cell::OpaqueCell;
use alloc::boxed::Box;
use core::any::TypeId;
use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::panic::RefUnwindSafe;
use core::ptr;

/// A memo as a node holds it.
pub(crate) type InlineMemo = OpaqueCell<NodeMemo, { size_of::<NodeMemo>() / size_of::<usize>() }>;

pub(crate) const fn empty() -> InlineMemo {
    InlineMemo::new(NodeMemo {
        room: UnsafeCell::new(Room::uninit()),
        head: AtomicPtr::new(ptr::null_mut()),
    })
}

/// Enough for a smallest key, a largest key and a height.
type Room = MaybeUninit<[usize; 3]>;

// The head comes last, so that a write to the node finds it in the cache line of the first fields.
#[repr(C)]
pub(crate) struct NodeMemo {
    room: UnsafeCell<Room>,
    head: AtomicPtr<Label>,
}

// SAFETY: `insert` takes only values that are `Send + Sync`. One thread wins the right to write
// `room`, readers wait for the `Release` store that follows, and nothing else writes through `&`.
unsafe impl Sync for NodeMemo {}
impl RefUnwindSafe for NodeMemo {}

/// A constant that tells a value's property and type. Aligned to leave two bits for tags.
#[repr(align(4))]
struct Label {
    id: fn() -> TypeId,
    drop_in_room: unsafe fn(*mut Room),
    free_block: unsafe fn(*mut BlockHeader),
}

#[repr(C, align(4))]
struct BlockHeader {
    label: &'static Label,
    next: AtomicPtr<Label>,
}

#[repr(C)]
struct Block<V>(BlockHeader, V);

/// Tags a link that leads to a block, and not to a label.
const BLOCK: usize = 1;
/// Tags the link to a label whose value must be dropped. With no tag, clearing follows no link.
const NEEDS_DROP: usize = 2;
/// The last link while a thread is writing to the room.
const CLAIMED: *mut Label = ptr::without_provenance_mut(4);

/// Lifetimes make no difference to the id. That is sound since `V` has none, and `K` is never read.
/// Kept out of line, so that it mostly has one address and a comparison need not call it.
#[inline(never)]
fn id_of<K: ?Sized, V>() -> TypeId {
    typeid::of::<(PhantomData<K>, V)>()
}

const fn fits<V>() -> bool {
    size_of::<V>() <= size_of::<Room>() && align_of::<V>() <= align_of::<Room>()
}

/// The label for a `V` of the property `K`. Each codegen unit may have its own copy.
#[inline]
fn label_of<K: ?Sized, V>() -> &'static Label {
    const {
        &Label {
            id: id_of::<K, V>,
            // SAFETY: `drop_contents` passes the room that has this label, once.
            drop_in_room: |room| unsafe { room.cast::<V>().drop_in_place() },
            // SAFETY: `drop_contents` passes the block that has this label, once.
            free_block: |block| drop(unsafe { Box::from_raw(block.cast::<Block<V>>()) }),
        }
    }
}

/// The last link, if the room holds such a value.
#[inline]
fn link_to<K: ?Sized, V>() -> *mut Label {
    let tag = usize::from(mem::needs_drop::<V>()) * NEEDS_DROP;
    ptr::from_ref(label_of::<K, V>())
        .cast_mut()
        .wrapping_byte_add(tag)
}

#[inline]
fn as_block(link: *mut Label) -> Option<*mut BlockHeader> {
    (link.addr() & BLOCK != 0).then_some(link.wrapping_byte_sub(BLOCK).cast())
}

/// The label that a link leads to, which must not be tagged as a block.
#[inline]
fn as_label(link: *mut Label) -> Option<&'static Label> {
    // SAFETY: any other link than these two came from `link_to`.
    (link.addr() > CLAIMED.addr()).then(|| unsafe { &*link.map_addr(|it| it & !NEEDS_DROP) })
}

impl NodeMemo {
    /// The value of the property `K`.
    #[inline]
    pub(crate) fn get<K: ?Sized, V: 'static>(&self) -> Option<&V> {
        let head = self.head.load(Acquire);
        if fits::<V>() && head == link_to::<K, V>() {
            // SAFETY: the label says that the room holds a `V`, until `clear` gets `&mut`.
            return Some(unsafe { &*self.room.get().cast() });
        }
        if head.is_null() {
            return None;
        }
        let is_copy = |it: &Label| ptr::fn_addr_eq(it.id, label_of::<K, V>().id);
        // SAFETY: the id includes that of `V`.
        unsafe { self.find(head, is_copy) }.or_else(|| self.find_by_id::<K, V>(head))
    }

    /// Another crate may have stored the value, with its own copy of `id_of`.
    #[inline(never)]
    fn find_by_id<K: ?Sized, V>(&self, head: *mut Label) -> Option<&V> {
        // SAFETY: the id includes that of `V`.
        unsafe { self.find(head, |it| (it.id)() == typeid::of::<(PhantomData<K>, V)>()) }
    }

    /// # Safety
    /// `link` was loaded from this memo, and `is_wanted` accepts only labels for a `V`.
    #[inline]
    unsafe fn find<V>(
        &self,
        mut link: *mut Label,
        is_wanted: impl Fn(&Label) -> bool,
    ) -> Option<&V> {
        // SAFETY: blocks and values stay until `clear` gets `&mut`, and each link was acquired.
        unsafe {
            while let Some(block) = as_block(link) {
                if is_wanted((*block).label) {
                    return Some(&(*block.cast::<Block<V>>()).1);
                }
                link = (*block).next.load(Acquire);
            }
            (fits::<V>() && is_wanted(as_label(link)?)).then(|| &*self.room.get().cast())
        }
    }

    /// Remembers the value of the property `K`, unless another thread is in the way. Threads that
    /// missed at the same time may each add it, which only wastes a block.
    #[inline]
    pub(crate) fn insert<K: ?Sized, V: Send + Sync + 'static>(&self, value: V) {
        match fits::<V>().then(|| self.claim_room()).flatten() {
            Some(last) => {
                // SAFETY: this thread claimed the room, and nobody reads it before the store below.
                unsafe { self.room.get().cast::<V>().write(value) };
                last.store(link_to::<K, V>(), Release);
            }
            None => self.push_block(label_of::<K, V>(), value),
        }
    }

    /// If the room is free, gives the last link, which now says that it is claimed.
    #[inline]
    fn claim_room(&self) -> Option<&AtomicPtr<Label>> {
        let mut last = &self.head;
        while let Err(link) = last.compare_exchange(ptr::null_mut(), CLAIMED, Acquire, Acquire) {
            // SAFETY: blocks stay until `clear` gets `&mut`.
            last = unsafe { &(*as_block(link)?).next };
        }
        Some(last)
    }

    fn push_block<V>(&self, label: &'static Label, value: V) {
        let head = self.head.load(Acquire);
        // The claimant is about to store its label in the head, which would cut off a block.
        if head == CLAIMED {
            return;
        }
        let next = AtomicPtr::new(head);
        let block = Box::into_raw(Box::new(Block(BlockHeader { label, next }, value)));
        let link = block.wrapping_byte_add(BLOCK).cast();
        if self
            .head
            .compare_exchange(head, link, Release, Relaxed)
            .is_err()
        {
            // SAFETY: another thread was first, so ours was never shared.
            drop(unsafe { Box::from_raw(block) });
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        let head = mem::replace(self.head.get_mut(), ptr::null_mut());
        if head.addr() & (BLOCK | NEEDS_DROP) != 0 {
            self.drop_contents(head);
        }
    }

    /// The list has left the memo, so a value whose `drop` panics can only leak the rest.
    #[inline(never)]
    fn drop_contents(&mut self, mut link: *mut Label) {
        // SAFETY: the blocks and the room are ours alone, and each label tells what its place holds.
        unsafe {
            while let Some(block) = as_block(link) {
                link = *(*block).next.get_mut();
                ((*block).label.free_block)(block);
            }
            if let Some(label) = as_label(link).filter(|_| link.addr() & NEEDS_DROP != 0) {
                (label.drop_in_room)(self.room.get());
            }
        }
    }
}

impl Drop for NodeMemo {
    #[inline]
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::{InlineMemo, Relaxed, as_block, empty};

    #[test]
    fn a_small_value_takes_the_room_even_after_larger_ones() {
        #[repr(align(64))]
        struct Aligned(u8);
        let memo = empty();
        memo.insert::<(), _>([1_usize; 4]);
        memo.insert::<(), _>(Aligned(2));
        let head = memo.head.load(Relaxed);
        memo.insert::<(), _>([3_usize; 3]);
        assert!(as_block(head).is_some() && memo.head.load(Relaxed) == head);
        assert_eq!(memo.get::<(), _>(), Some(&[1_usize; 4]));
        assert_eq!(memo.get::<(), Aligned>().unwrap().0, 2);
        assert_eq!(memo.find_by_id::<(), _>(head), Some(&[3_usize; 3]));
        assert_eq!(memo.get::<u8, [usize; 3]>(), None);
        assert_eq!(size_of::<InlineMemo>(), size_of::<[usize; 4]>());
    }
}
