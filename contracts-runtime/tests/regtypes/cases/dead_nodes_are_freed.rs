//! A thread that goes on checking gives back the memory of a large structure that has died.
use contracts_runtime::Regtype;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

struct Counting;

static LIVE: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller makes the promises that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[derive(Regtype)]
#[regtype(Digits = Leaf | Fork(Digits, 0..10, Digits))]
enum Tree {
    Leaf,
    Fork(Arc<Tree>, u64, Arc<Tree>),
}

#[derive(Regtype)]
#[regtype(Valid = Request([0..10]))]
struct Request(Vec<u8>);

fn tree(depth: u32) -> Arc<Tree> {
    Arc::new(match depth {
        0 => Tree::Leaf,
        _ => Tree::Fork(tree(depth - 1), 1, tree(depth - 1)),
    })
}

pub fn main() {
    assert!(Digits::holds(&tree(19)));
    for _ in 0..1_000_000 {
        assert!(Valid::holds(&Arc::new(Request(vec![1; 4]))));
    }
    let live = LIVE.load(Relaxed);
    assert!(live < 1 << 20, "{live} bytes are still held");
}
