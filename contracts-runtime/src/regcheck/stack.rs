//! Lets a check recurse to any depth, at the price of one comparison a node.
//!
//! No platform can tell how much is left of a stack that it did not make, such as a coroutine's.
//! So a check takes only a little of the stack that it began on, and goes on in segments of its own.

use super::cell::Cell;
use super::segment::CAN_SWITCH;

/// What a check may take of its caller's stack, besides its innermost node's own frames.
const BORROWED: usize = 16 * 1024;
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
        !CAN_SWITCH || here().wrapping_sub(self.floor.get()) < self.bytes.get()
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
