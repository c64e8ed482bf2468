//! Small blocks of memory that a thread has freed, kept for its next use.
//!
//! An edit frees a path's worth of memos' blocks, and the next check wants as many. Going to the
//! allocator for each took a quarter of a checked insert's instructions. Freeing one here does not
//! touch it either, which in a large tree would be a cache miss.
#![allow(
    dead_code,
    reason = "with checks compiled out, there is no memo to ask for a block"
)]

use super::prefetch::prefetch;
use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::cell::Cell;

/// Every block is aligned to this, and the pooled sizes are its first multiples.
pub(crate) const ALIGNMENT: usize = 16;
const CLASSES: usize = 4;
/// The most blocks of one size that a thread keeps.
const CAPACITY: usize = 64;

/// For each size, the number of free blocks, and those.
struct BlockPool([(Cell<usize>, [Cell<*mut u8>; CAPACITY]); CLASSES]);

#[cfg(not(contracts_no_std))]
thread_local! {
    static POOL: BlockPool = const {
        BlockPool([const { (Cell::new(0), [const { Cell::new(core::ptr::null_mut()) }; CAPACITY]) }; CLASSES])
    };
}

/// There is no pool without std, or once the thread is ending.
#[inline]
fn with_pool<R>(_run: impl FnOnce(&BlockPool) -> Option<R>) -> Option<R> {
    #[cfg(not(contracts_no_std))]
    return POOL.try_with(_run).ok()?;
    #[cfg(contracts_no_std)]
    None
}

/// Which of the pooled sizes this is, if any. `layout` must have a size, and our alignment or more.
#[inline]
pub(crate) const fn class_of(layout: Layout) -> Option<usize> {
    match layout.size() / ALIGNMENT - 1 {
        class @ ..CLASSES if layout.align() == ALIGNMENT => Some(class),
        _ => None,
    }
}

#[inline]
pub(crate) fn layout_of(class: usize) -> Layout {
    Layout::from_size_align((class + 1) * ALIGNMENT, ALIGNMENT).unwrap()
}

impl BlockPool {
    #[inline]
    fn pop(&self, class: usize) -> Option<*mut u8> {
        let (count, blocks) = &self.0[class];
        let block = blocks.get(count.get().wrapping_sub(1))?.get();
        count.set(count.get() - 1);
        Some(block)
    }

    fn clear(&self) {
        for class in 0..CLASSES {
            while let Some(block) = self.pop(class) {
                // SAFETY: each block of this class was allocated so, and is no longer in use.
                unsafe { dealloc(block, layout_of(class)) }
            }
        }
    }
}

impl Drop for BlockPool {
    fn drop(&mut self) {
        self.clear();
    }
}

/// Moves `value` to a block of its own.
#[inline]
pub(crate) fn allocate<T>(value: T) -> *mut T {
    const { assert!(size_of::<T>() > 0 && align_of::<T>() >= ALIGNMENT) }
    let layout = Layout::new::<T>();
    // SAFETY: the layout has a size.
    let block =
        with_pool(|pool| pool.pop(class_of(layout)?)).unwrap_or_else(|| unsafe { alloc(layout) });
    if block.is_null() {
        handle_alloc_error(layout);
    }
    // SAFETY: the block is new, and has the layout of a `T`.
    unsafe { block.cast::<T>().write(value) };
    block.cast()
}

/// Gives up a block, on any thread, without dropping its value.
///
/// # Safety
/// It came from [`allocate`], for a type of this layout, and is not used again.
#[inline]
pub(crate) unsafe fn free(block: *mut u8, layout: Layout) {
    let kept = with_pool(|pool| {
        let (count, blocks) = &pool.0[class_of(layout)?];
        blocks.get(count.get())?.set(block);
        count.set(count.get() + 1);
        prefetch(block.addr());
        Some(())
    });
    // SAFETY: it was allocated so.
    kept.unwrap_or_else(|| unsafe { dealloc(block, layout) });
}

/// Returns this thread's free blocks to the allocator.
pub(crate) fn clear() {
    with_pool(|pool| {
        pool.clear();
        Some(())
    });
}
