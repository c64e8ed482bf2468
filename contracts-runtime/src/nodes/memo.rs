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
use crate::cache::block_pool::{self, ALIGNMENT};
use crate::opaque_cell::OpaqueCell;
use core::alloc::Layout;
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
    /// Tells most properties apart without a call.
    size: usize,
    drop: Option<unsafe fn(*mut u8)>,
    block: Layout,
    offset_in_block: usize,
}

#[repr(C, align(16))]
struct BlockHeader {
    label: &'static Label,
    next: AtomicPtr<Label>,
}

#[repr(C)]
struct Block<V>(BlockHeader, V);

/// Tags a link that leads to a block, and not to a label.
const BLOCK: usize = 1;
/// Tags a link that clearing must follow: to a value that needs dropping, or a block that is not
/// pooled or has such a link or a block after it.
const NEEDS_DROP: usize = 2;
/// Any other link to a block has its class in the pool from this bit on.
const CLASS_SHIFT: usize = 2;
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
            size: size_of::<V>(),
            drop: match mem::needs_drop::<V>() {
                // SAFETY: `drop_contents` passes the value that has this label, once.
                true => Some(|value| unsafe { value.cast::<V>().drop_in_place() }),
                false => None,
            },
            block: Layout::new::<Block<V>>(),
            offset_in_block: mem::offset_of!(Block<V>, 1),
        }
    }
}

impl Label {
    /// Whether this is a copy of `label_of::<K, V>()`. Another crate has its own `id_of`, too.
    #[inline]
    fn is_for<K: ?Sized, V>(&self) -> bool {
        #[cold]
        fn have_one_id(first: &Label, second: &Label) -> bool {
            (first.id)() == (second.id)()
        }
        let wanted = label_of::<K, V>();
        ptr::fn_addr_eq(self.id, wanted.id)
            || (self.size == wanted.size && have_one_id(self, wanted))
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
    (link.addr() & BLOCK != 0).then_some(link.map_addr(|it| it & !(ALIGNMENT - 1)).cast())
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
        let mut link = self.head.load(Acquire);
        // SAFETY: a label tells what its block or the room holds, each link was acquired, and all
        // stays until `clear` gets `&mut`.
        unsafe {
            let in_room = || &*self.room.get().cast();
            if fits::<V>() && link == link_to::<K, V>() {
                return Some(in_room());
            }
            // Most misses are on a new node.
            if link.is_null() {
                return None;
            }
            while let Some(block) = as_block(link) {
                if (*block).label.is_for::<K, V>() {
                    return Some(&(*block.cast::<Block<V>>()).1);
                }
                link = (*block).next.load(Acquire);
            }
            (fits::<V>() && as_label(link)?.is_for::<K, V>()).then(in_room)
        }
    }

    /// Remembers the value of the property `K`, unless another thread is in the way. Threads that
    /// missed at the same time may each add it, which only wastes a block.
    #[inline]
    pub(crate) fn insert<K: ?Sized, V: Send + Sync + 'static>(&self, value: V) {
        match fits::<V>()
            .then(|| self.claim_room(mem::needs_drop::<V>()))
            .flatten()
        {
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
    fn claim_room(&self, needs_drop: bool) -> Option<&AtomicPtr<Label>> {
        let mut last = &self.head;
        loop {
            let link = last.load(Acquire);
            if link.is_null() {
                return last
                    .compare_exchange(link, CLAIMED, Relaxed, Relaxed)
                    .ok()
                    .map(|_| last);
            }
            // The link to a block may already say that nothing after it needs dropping.
            let block = as_block(link).filter(|_| !needs_drop)?;
            // SAFETY: blocks stay until `clear` gets `&mut`.
            last = unsafe { &(*block).next };
        }
    }

    #[inline(always)]
    fn push_block<V>(&self, label: &'static Label, value: V) {
        let head = self.head.load(Acquire);
        // The claimant is about to store its label in the head, which would cut off a block.
        if head == CLAIMED {
            return;
        }
        let next = AtomicPtr::new(head);
        let block = block_pool::allocate(Block(BlockHeader { label, next }, value));
        let is_plain = !mem::needs_drop::<V>() && head.addr() & (BLOCK | NEEDS_DROP) == 0;
        let class = block_pool::class_of(Layout::new::<Block<V>>()).filter(|_| is_plain);
        let tags = BLOCK | class.map_or(NEEDS_DROP, |class| class << CLASS_SHIFT);
        let link = block.wrapping_byte_add(tags).cast();
        if self
            .head
            .compare_exchange(head, link, Release, Relaxed)
            .is_err()
        {
            // SAFETY: another thread was first, so ours was never shared.
            unsafe {
                block.drop_in_place();
                block_pool::free(block.cast(), label.block);
            }
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        let head = mem::replace(self.head.get_mut(), ptr::null_mut());
        if head.addr() & (BLOCK | NEEDS_DROP) != 0 {
            self.free_contents(head);
        }
    }

    /// In the usual case, one block with nothing to drop, the link tells all.
    #[inline(never)]
    fn free_contents(&mut self, head: *mut Label) {
        match as_block(head).filter(|_| head.addr() & NEEDS_DROP == 0) {
            // SAFETY: the block is ours alone, and the link has its class.
            Some(block) => unsafe {
                block_pool::free(
                    block.cast(),
                    block_pool::layout_of((head.addr() % ALIGNMENT) >> CLASS_SHIFT),
                );
            },
            None => self.drop_contents(head),
        }
    }

    /// The list has left the memo, so a value whose `drop` panics can only leak the rest.
    #[inline(never)]
    fn drop_contents(&mut self, mut link: *mut Label) {
        // SAFETY: the blocks and the room are ours alone, and each label tells what its place holds.
        unsafe {
            while let Some(block) = as_block(link) {
                link = *(*block).next.get_mut();
                let (label, block) = ((*block).label, block.cast::<u8>());
                label
                    .drop
                    .inspect(|drop| drop(block.add(label.offset_in_block)));
                block_pool::free(block, label.block);
            }
            if link.addr() & NEEDS_DROP != 0 {
                let drop = as_label(link).and_then(|label| label.drop);
                drop.inspect(|drop| drop(self.room.get().cast()));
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
    use super::{InlineMemo, Label, Relaxed, as_block, empty, id_of, label_of};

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
        assert_eq!(memo.get::<(), _>(), Some(&[3_usize; 3]));
        assert_eq!(memo.get::<u8, [usize; 3]>(), None);
        assert_eq!(size_of::<InlineMemo>(), size_of::<[usize; 4]>());
    }

    #[test]
    fn a_property_is_known_by_any_copy_of_its_id() {
        let copy = Label {
            id: || id_of::<u8, u16>(),
            ..*label_of::<u8, u16>()
        };
        assert!(copy.is_for::<u8, u16>() && !copy.is_for::<i8, u16>());
    }
}
