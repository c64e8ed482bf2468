//! Lets a check recurse to any depth, at the price of one comparison a node.

use std::cell::Cell;

/// Room for one level of unoptimized frames, and for a user's test at the bottom.
const RED_ZONE: usize = 64 * 1024;
/// How far either way one measurement of the stack is relied on.
const REACH: usize = 16 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// A stretch of stack that was last seen to have room below it. Outside it the stack is measured
/// again, so it does no harm that a check may start anywhere, or on another stack.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    floor: Cell<usize>,
}

#[inline(always)]
fn here() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl Stack {
    pub(crate) const fn new() -> Self {
        Self {
            floor: Cell::new(0),
        }
    }

    /// Whether there is known to be room for another level.
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        here().wrapping_sub(self.floor.get()) < 2 * REACH
    }

    /// Finds out whether there is room.
    #[cold]
    pub(crate) fn measure(&self) -> bool {
        let has_room = stacker::remaining_stack().is_some_and(|bytes| bytes > RED_ZONE + REACH);
        if has_room {
            self.assume_room();
        }
        has_room
    }

    #[inline(always)]
    pub(crate) fn assume_room(&self) {
        self.floor.set(here().wrapping_sub(REACH));
    }

    pub(crate) fn forget(&self) {
        self.floor.set(0);
    }
}

pub(crate) fn on_new_segment<V>(run: impl FnOnce() -> V) -> V {
    stacker::grow(SEGMENT, run)
}

#[cfg(test)]
mod tests {
    use super::Stack;

    #[test]
    fn a_measurement_holds_until_it_is_forgotten() {
        let stack = Stack::new();
        assert!(!stack.has_room() && stack.measure() && stack.has_room());
        stack.forget();
        assert!(!stack.has_room());
    }
}
