//! Lets a check recurse to any depth, at the price of one comparison a node.
//!
//! No platform can tell how much is left of a stack that it did not make, such as a coroutine's.
//! So a check takes only a little of the stack that it began on, and goes on in segments of its own.

use core::cell::Cell;
use corosensei::stack::DefaultStack;

/// What a check may take of its caller's stack, besides its innermost node's own frames.
const BORROWED: usize = 16 * 1024;
const SEGMENT: usize = 1024 * 1024;
/// Left at the end of a segment, for one level of unoptimized frames and a user's test below them.
const RED_ZONE: usize = 128 * 1024;
/// A frame's variables may lie this far above the one that marked the start.
const SLACK: usize = 4 * 1024;

/// The stretch of stack in which the running check may start a node.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    floor: Cell<usize>,
    bytes: Cell<usize>,
}

#[inline(always)]
fn here() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl Stack {
    pub(crate) const fn new() -> Self {
        Self {
            floor: Cell::new(0),
            bytes: Cell::new(0),
        }
    }

    /// False above the stretch too: a user's test may have moved to another stack.
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        here().wrapping_sub(self.floor.get()) < self.bytes.get()
    }

    /// Marks where an outermost check begins.
    #[inline(always)]
    pub(crate) fn begin(&self) {
        self.allow(BORROWED);
    }

    /// Lets the check go `bytes` down from here.
    #[inline(always)]
    pub(crate) fn allow(&self, bytes: usize) {
        self.floor.set(here().wrapping_sub(bytes));
        self.bytes.set(bytes + SLACK);
    }

    pub(crate) fn restore(&self, saved: &Self) {
        self.floor.set(saved.floor.get());
        self.bytes.set(saved.bytes.get());
    }
}

thread_local! {
    /// Spares a system call each time a check crosses the same boundary.
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// Runs `run` on another stack, and tells it how many bytes it may take.
pub(super) fn on_new_segment<V>(run: impl FnOnce(usize) -> V) -> V {
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let mut segment = spare.unwrap_or_else(|| {
        DefaultStack::new(SEGMENT)
            .unwrap_or_else(|error| panic!("no memory for the stack of a deep check: {error}"))
    });
    let verdict = corosensei::on_stack(&mut segment, || run(SEGMENT - RED_ZONE));
    let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
    verdict
}
