//! Frames and choice points.
//!
//! A frame is addressed by its end. Below that lie the caller's frame, the return address, and
//! then the slots, downwards. Slots hold cells, never variables, so nothing points into a frame.
//! The registers that a choice point saves go on the same stack.

use super::{Builtin, Code, Machine};
use crate::term::Cell;

/// Cells of a frame that are not slots.
pub(super) const FRAME_LINKS: usize = 2;

/// A state to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) alternative: Code,
    pub(crate) continuation: Code,
    pub(crate) frame: usize,
    pub(crate) heap: usize,
    pub(crate) trail: usize,
    /// The end of the stack that this protects. The saved registers lie just below it.
    pub(crate) top: usize,
    pub(crate) saved: usize,
}

impl Machine {
    /// The first free cell of the stack.
    #[inline(always)]
    pub(crate) fn stack_top(&self) -> usize {
        self.frame.max(self.protected)
    }

    #[inline(always)]
    pub(super) fn extend_stack(&mut self, cells: usize) -> usize {
        let end = self.stack_top() + cells;
        if end > self.stack.len() {
            self.grow_stack(end);
        }
        end
    }

    #[cold]
    fn grow_stack(&mut self, end: usize) {
        self.stack.resize(end + 4096, Cell::default());
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, slots: usize) {
        let end = self.extend_stack(slots + FRAME_LINKS);
        let links = [
            self.continuation.to_cell(),
            Cell::from_bits(self.frame as u64),
        ];
        self.stack[end - FRAME_LINKS..end].copy_from_slice(&links);
        self.frame = end;
    }

    #[inline(always)]
    pub(super) fn deallocate(&mut self) {
        (self.frame, self.continuation) = self.caller_of(self.frame);
    }

    #[inline(always)]
    pub(super) fn caller_of(&self, frame: usize) -> (usize, Code) {
        (
            self.stack[frame - 1].bits() as usize,
            Code::from_cell(self.stack[frame - 2]),
        )
    }

    /// Where a slot of a frame lies in the stack.
    #[inline(always)]
    pub(super) fn slot_position(frame: usize, slot: usize) -> usize {
        frame - FRAME_LINKS - 1 - slot
    }

    /// Pushes a choice point that saves the first `saved` registers.
    #[inline(always)]
    pub(crate) fn push_choice(&mut self, alternative: Code, saved: usize) {
        let top = self.extend_stack(saved);
        copy_few(&mut self.stack[top - saved..top], &self.registers[..saved]);
        self.choices.push(Choice {
            alternative,
            continuation: self.continuation,
            frame: self.frame,
            heap: self.heap.len(),
            trail: self.heap.trail.len(),
            top,
            saved,
        });
        self.protected = top;
        self.heap.boundary = self.heap.len();
    }

    /// From a built-in, before it binds anything: on backtracking, call `retry` with `state`.
    pub(crate) fn push_retry(&mut self, retry: Builtin, state: &[Cell]) {
        let known = self
            .retries
            .iter()
            .position(|&known| std::ptr::fn_addr_eq(known, retry));
        let index = known.unwrap_or_else(|| {
            self.retries.push(retry);
            self.retries.len() - 1
        });
        copy_few(&mut self.registers[..state.len()], state);
        self.registers[state.len()] = Cell::index(index);
        self.push_choice(self.stubs.retry_builtin(), state.len() + 1);
    }

    #[inline(always)]
    pub(super) fn newest_choice(&mut self) -> &mut Choice {
        self.choices
            .last_mut()
            .expect("a running query has its barrier")
    }

    /// Keeps the oldest `level` choice points.
    #[inline(always)]
    pub(crate) fn cut(&mut self, level: usize) {
        if level < self.choices.len() {
            self.choices.truncate(level);
            (self.protected, self.heap.boundary) = self
                .choices
                .last()
                .map_or((0, 0), |choice| (choice.top, choice.heap));
        }
    }

    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.cut(self.choices.len() - 1);
    }

    /// Returns to the state of the newest choice point, which stays, and gives its alternative.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Code {
        let choice = *self.newest_choice();
        self.before_undo(choice.heap, choice.trail);
        self.heap.undo_to(choice.trail);
        self.heap.cells.truncate(choice.heap);
        copy_few(
            &mut self.registers[..choice.saved],
            &self.stack[choice.top - choice.saved..choice.top],
        );
        self.frame = choice.frame;
        self.continuation = choice.continuation;
        self.clause_level = self.choices.len() - 1;
        choice.alternative
    }
}

/// Copies between slices of one length, which is mostly too short to repay a call of `memcpy`.
#[inline(always)]
pub(super) fn copy_few(to: &mut [Cell], from: &[Cell]) {
    const UNROLLED: usize = 6;
    for index in 0..UNROLLED {
        if index >= from.len() {
            return;
        }
        to[index] = from[index];
    }
    to[UNROLLED..].copy_from_slice(&from[UNROLLED..]);
}
