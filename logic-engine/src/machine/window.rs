//! The interpreter's access to the heap and the frame, without bounds checks.
//!
//! It rests on two invariants of the machine:
//!
//! - A pointer in a live register, a live slot or a reachable cell addresses a cell of the heap,
//!   and a structure's arguments are all there. Backtracking restores every such cell before it
//!   shortens the heap, and the collector updates them all. Compiled code reads only live ones.
//! - Compiled code names a slot only while its own frame is current and has that slot.
//!
//! Debug builds check every access.

use super::Machine;
use crate::code::{Copies, Reg, Registers};
use crate::term::{Cell, Functor, Heap, Tag, TrailEntry};

/// The state that one instruction works on.
pub(super) struct Window<'m> {
    pub(super) registers: &'m mut Registers,
    heap: &'m mut Heap,
    /// The heap's first cell. Read once here, it stays in a processor register.
    base: *mut Cell,
    stack: &'m mut Vec<Cell>,
    frame: &'m usize,
}

/// A [`Window`] on a machine, which leaves its other fields free.
macro_rules! window {
    ($machine:ident) => {
        $crate::machine::window::Window::new(
            &mut $machine.registers,
            &mut $machine.heap,
            &mut $machine.stack,
            &$machine.frame,
        )
    };
}
pub(super) use window;

impl<'m> Window<'m> {
    #[inline(always)]
    pub(super) fn new(
        registers: &'m mut Registers,
        heap: &'m mut Heap,
        stack: &'m mut Vec<Cell>,
        frame: &'m usize,
    ) -> Self {
        Window {
            registers,
            base: heap.cells.as_mut_ptr(),
            heap,
            stack,
            frame,
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, reg: Reg) -> Cell {
        self.registers[usize::from(reg)]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, reg: Reg, cell: Cell) {
        self.registers[usize::from(reg)] = cell;
    }

    /// The cell `offset` past the one that `pointer` addresses.
    #[inline(always)]
    fn target(&self, pointer: Cell, tag: Tag, offset: usize) -> *mut Cell {
        debug_assert!(pointer.is(tag) && pointer.address() + offset < self.heap.len());
        // A pointer without its tag is an offset in bytes.
        self.base
            .wrapping_byte_add(pointer.bits() as usize - tag as usize)
            .wrapping_add(offset)
    }

    #[inline(always)]
    fn read(&self, pointer: Cell, tag: Tag, offset: usize) -> Cell {
        // SAFETY: by the first invariant the cell is on the heap, which starts at `base`.
        unsafe { *self.target(pointer, tag, offset) }
    }

    #[inline(always)]
    pub(super) fn functor_of(&self, structure: Cell) -> Functor {
        self.read(structure, Tag::Struct, 0).functor()
    }

    /// `index` is below the arity that `functor_of` gave.
    #[inline(always)]
    pub(super) fn argument_of(&self, structure: Cell, index: usize) -> Cell {
        self.read(structure, Tag::Struct, 1 + index)
    }

    #[inline(always)]
    pub(super) fn deref(&self, mut cell: Cell) -> Cell {
        while cell.is(Tag::Ref) {
            let next = self.read(cell, Tag::Ref, 0);
            if next == cell {
                break;
            }
            cell = next;
        }
        cell
    }

    /// Binds an unbound, dereferenced variable.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Cell, value: Cell) {
        // SAFETY: as in `read`; and the window has the only borrow of the heap.
        unsafe { *self.target(var, Tag::Ref, 0) = value };
        if var.address() < self.heap.boundary {
            self.heap.trail.push(TrailEntry {
                address: var.address(),
                old: var,
            });
        }
    }

    /// Adds `count` cells to the heap, and returns the address of the first.
    /// `cell` is given the registers, that address and an index.
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        count: usize,
        mut cell: impl FnMut(&mut Registers, usize, usize) -> Cell,
    ) -> usize {
        let start = self.heap.len();
        if start + count > self.heap.cells.capacity() {
            self.base = grow(self.heap, count);
        }
        for index in 0..count {
            // SAFETY: there is capacity for `count` cells from `start`.
            unsafe {
                self.base
                    .add(start + index)
                    .write(cell(self.registers, start, index))
            };
        }
        // SAFETY: those cells have just been written.
        unsafe { self.heap.cells.set_len(start + count) };
        start
    }

    /// Unifies two terms in any state.
    #[inline(always)]
    pub(super) fn unify_terms(&mut self, left: Cell, right: Cell) -> bool {
        let unified = self.heap.unify_outlined(left, right);
        self.base = self.heap.cells.as_mut_ptr();
        unified
    }

    /// Finds the slots of the current frame.
    #[inline(always)]
    fn slots(&mut self) -> impl Fn(usize) -> *mut Cell + use<> {
        let (frame, stack) = (*self.frame, self.stack.as_mut_ptr());
        debug_assert!(frame <= self.stack.len());
        move |slot| stack.wrapping_add(Machine::slot_position(frame, slot))
    }

    #[inline(always)]
    pub(super) fn save<const N: usize>(&mut self, saves: &Copies<N>) {
        let slot_at = self.slots();
        // SAFETY: by the second invariant the slot is in the stack, which the window has borrowed.
        saves.for_each(|slot, reg| unsafe { *slot_at(slot) = self.registers[reg] });
    }

    #[inline(always)]
    pub(super) fn load<const N: usize>(&mut self, loads: &Copies<N>) {
        let slot_at = self.slots();
        // SAFETY: as in `save`.
        loads.for_each(|reg, slot| self.registers[reg] = unsafe { *slot_at(slot) });
    }
}

#[cold]
#[inline(never)]
fn grow(heap: &mut Heap, count: usize) -> *mut Cell {
    heap.cells.reserve(count);
    heap.cells.as_mut_ptr()
}
