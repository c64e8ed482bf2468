//! The small steps that instructions are made of. All are inlined into the interpreter loop.

use super::Code;
use super::window::Window;
use crate::code::{Copies, Key, Reg, Shape};
use crate::database::Entry;
use crate::term::{Cell, Tag};

impl Window<'_> {
    #[inline(always)]
    pub(super) fn value(&self, reg: Reg) -> Cell {
        self.deref(self.get(reg))
    }

    /// The values of two registers, which mostly hold small integers.
    #[inline(always)]
    pub(super) fn numeric_operands(&self, left: Reg, right: Reg) -> (Cell, Cell) {
        let (left, right) = (self.get(left), self.get(right));
        if both_small(left, right) {
            (left, right)
        } else {
            (self.deref(left), self.deref(right))
        }
    }

    #[inline(always)]
    pub(super) fn move_registers<const N: usize>(&mut self, moves: &Copies<N>) {
        moves.for_each(|to, from| self.registers[to] = self.registers[from]);
    }

    #[inline(always)]
    pub(super) fn new_variable(&mut self) -> Cell {
        Cell::pointer(
            Tag::Ref,
            self.extend(1, |_, address, _| Cell::pointer(Tag::Ref, address)),
        )
    }

    /// Settles the usual case, a variable and a value, without a call.
    #[inline(always)]
    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.is_var(), right.is_var()) {
            (true, false) => self.bind(left, right),
            (false, true) => self.bind(right, left),
            _ => return self.unify_terms(left, right),
        }
        true
    }

    /// Where a call that starts at `entry` goes on.
    #[inline(always)]
    pub(super) fn select(&mut self, entry: &Entry) -> Code {
        let Some(indexed) = entry.indexed else {
            return entry.code;
        };
        let term = self.value(indexed);
        if term.is(Tag::Struct) {
            let key = Key::of_functor(self.functor_of(term));
            let Some(case) = entry.cases.iter().find(|case| case.key == key) else {
                return entry.other;
            };
            for (index, &reg) in case.regs.iter().enumerate() {
                if index == usize::from(case.unpacked) {
                    break;
                }
                self.set(reg, self.argument_of(term, index));
            }
            return case.code;
        }
        match entry
            .cases
            .iter()
            .find(|case| case.key == Key::of_constant(term))
        {
            Some(case) => case.code,
            None if term.is_pointer() => entry.code,
            None => entry.other,
        }
    }

    /// `fresh` is the shape's, passed apart so that a constant can remove the tests of it.
    #[inline(always)]
    pub(super) fn match_shape<const ARITY: usize>(&mut self, shape: &Shape, fresh: u8) -> bool {
        let term = self.value(shape.reg);
        if term.is(Tag::Struct) {
            if self.functor_of(term) != shape.functor {
                return false;
            }
            for index in 0..ARITY {
                let arg = self.argument_of(term, index);
                if fresh >> index & 1 != 0 {
                    self.set(shape.args[index], arg);
                } else if !self.unify_terms(arg, self.get(shape.args[index])) {
                    return false;
                }
            }
            true
        } else if term.is_var() {
            let structure = self.build::<ARITY>(shape, fresh);
            self.bind(term, structure);
            true
        } else {
            false
        }
    }

    #[inline(always)]
    pub(super) fn put_shape<const ARITY: usize>(&mut self, shape: &Shape, fresh: u8) {
        let structure = self.build::<ARITY>(shape, fresh);
        self.set(shape.reg, structure);
    }

    #[inline(always)]
    fn build<const ARITY: usize>(&mut self, shape: &Shape, fresh: u8) -> Cell {
        let address = self.extend(
            ARITY + 1,
            #[inline(always)]
            |registers, address, offset| {
                let Some(index) = offset.checked_sub(1) else {
                    return shape.functor.header();
                };
                let reg = &mut registers[usize::from(shape.args[index])];
                if fresh >> index & 1 != 0 {
                    *reg = Cell::pointer(Tag::Ref, address + offset);
                }
                *reg
            },
        );
        Cell::pointer(Tag::Struct, address)
    }
}

#[inline(always)]
pub(super) fn both_small(left: Cell, right: Cell) -> bool {
    Cell::from_bits(left.bits() | right.bits()).is(Tag::Int)
}
