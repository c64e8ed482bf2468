//! Lets a check recurse to any depth, at the price of one comparison a node.
//!
//! No platform can tell how much is left of a stack that it did not make, such as a coroutine's.
//! So a check takes only a little of the stack that it began on, and goes on in segments of its own.

use super::segment::CAN_SWITCH;

/// What a check may take of its caller's stack, besides its innermost node's own frames.
pub(super) const CALLERS_SHARE: usize = 16 * 1024;
/// A frame's variables may lie this far above the one that marked the start.
const SLACK: usize = 4 * 1024;

/// The stretch of stack in which the running check may start a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct StackBounds {
    floor: usize,
    bytes: usize,
}

#[inline]
fn here() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl StackBounds {
    pub(super) const NONE: Self = Self { floor: 0, bytes: 0 };

    /// The stretch that goes `bytes` down from here.
    #[inline]
    pub(super) fn from_here(bytes: usize) -> Self {
        let (floor, bytes) = (here().wrapping_sub(bytes), bytes + SLACK);
        Self { floor, bytes }
    }

    /// False above the stretch too: a user's test may have moved to another stack.
    #[inline]
    pub(super) fn has_room(self) -> bool {
        !CAN_SWITCH || here().wrapping_sub(self.floor) < self.bytes
    }
}
