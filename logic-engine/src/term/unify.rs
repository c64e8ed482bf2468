//! Unification, and the pairwise walk that it shares with comparison.

use std::ops::ControlFlow;

use super::{Cell, Functor, Heap, Tag};

/// Pairs of structures visited before a walk starts to guard against cycles and sharing.
const UNGUARDED_PAIRS: usize = 256;

/// Where two terms differ at the top.
pub(super) enum Difference {
    /// Two distinct cells that are not both structures.
    Leaves(Cell, Cell),
    Functors(Functor, Functor),
}

impl Heap {
    /// Unifies without the occurs check. Failure may leave bindings for backtracking to undo.
    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        if left == right {
            true
        } else if left.is(Tag::Struct) && right.is(Tag::Struct) {
            self.unify_structures(left, right)
        } else {
            self.unify_leaves(left, right)
        }
    }

    /// `unify` for places where a call costs less than the size of the code.
    #[inline(always)]
    pub(crate) fn unify_outlined(&mut self, left: Cell, right: Cell) -> bool {
        #[inline(never)]
        fn unify(heap: &mut Heap, left: Cell, right: Cell) -> bool {
            heap.unify(left, right)
        }
        // Two constants that differ need no call.
        left == right || ((left.is_pointer() || right.is_pointer()) && unify(self, left, right))
    }

    #[inline(always)]
    fn unify_leaves(&mut self, left: Cell, right: Cell) -> bool {
        // The younger variable is bound, as it is the less likely to need trailing.
        let (var, value) = if left.is_var() && !(right.is_var() && right.bits() > left.bits()) {
            (left, right)
        } else if right.is_var() {
            (right, left)
        } else {
            return left.is_pointer() && self.same_boxed(left, right);
        };
        self.bind(var, value);
        true
    }

    #[inline(never)]
    fn same_boxed(&self, left: Cell, right: Cell) -> bool {
        left.tag() == right.tag() && self.boxed_bits(left) == self.boxed_bits(right)
    }

    #[inline(never)]
    fn unify_structures(&mut self, left: Cell, right: Cell) -> bool {
        let mut budget = UNGUARDED_PAIRS;
        self.unify_small(left, right, &mut budget) || (budget == 0 && self.unify_large(left, right))
    }

    /// Unifies two structures by plain recursion. Gives up when `budget` pairs have been entered.
    fn unify_small(&mut self, mut left: Cell, mut right: Cell, budget: &mut usize) -> bool {
        'pair: loop {
            let functor = self.functor_of(left);
            if functor != self.functor_of(right) || *budget == 0 {
                return false;
            }
            *budget -= 1;
            for index in 0..functor.arity() {
                let left_arg = self.deref(self.argument_of(left, index));
                let right_arg = self.deref(self.argument_of(right, index));
                if left_arg == right_arg {
                } else if !(left_arg.is(Tag::Struct) && right_arg.is(Tag::Struct)) {
                    if !self.unify_leaves(left_arg, right_arg) {
                        return false;
                    }
                } else if index + 1 == functor.arity() {
                    (left, right) = (left_arg, right_arg);
                    continue 'pair;
                } else if !self.unify_small(left_arg, right_arg, budget) {
                    return false;
                }
            }
            return true;
        }
    }

    #[inline(never)]
    fn unify_large(&mut self, left: Cell, right: Cell) -> bool {
        let walk = self.walk_pairs(left, right, |heap, difference| match difference {
            Difference::Leaves(left, right) if heap.unify_leaves(left, right) => {
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Break(()),
        });
        walk.is_continue()
    }

    /// Whether the terms would unify. Binds nothing.
    pub(crate) fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        let boundary = std::mem::replace(&mut self.boundary, usize::MAX);
        let trail = self.trail.len();
        let unified = self.unify(left, right);
        self.undo_to(trail);
        self.boundary = boundary;
        unified
    }

    /// Walks two terms in step, left to right, and reports where they differ.
    ///
    /// Once the walk is long, each pair of structures is merged by pointing one header at the
    /// other, so no pair is entered twice and cyclic or heavily shared terms take linear time.
    #[inline(always)]
    pub(super) fn walk_pairs<B>(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        mut differ: impl FnMut(&mut Heap, Difference) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut pairs = 0;
        let (mut next_left, mut next_right, mut remaining) = (0, 0, 0);
        let result = loop {
            (left, right) = (self.deref(left), self.deref(right));
            let mut difference = None;
            if left == right {
            } else if left.is(Tag::Struct) && right.is(Tag::Struct) {
                pairs += 1;
                let guarded = pairs > UNGUARDED_PAIRS;
                if guarded {
                    (left, right) = (self.merged_into(left), self.merged_into(right));
                }
                let functor = self.at(left.address()).functor();
                let other = self.at(right.address()).functor();
                if functor != other {
                    difference = Some(Difference::Functors(functor, other));
                } else if left != right {
                    if guarded {
                        self.overwrite(left.address(), right);
                    }
                    if remaining > 0 {
                        self.pending.push((next_left, next_right, remaining));
                    }
                    (next_left, next_right) = (left.address() + 1, right.address() + 1);
                    remaining = functor.arity();
                }
            } else {
                difference = Some(Difference::Leaves(left, right));
            }
            if let Some(difference) = difference
                && let stop @ ControlFlow::Break(_) = differ(self, difference)
            {
                break stop;
            }
            if remaining == 0 {
                match self.pending.pop() {
                    Some(outer) => (next_left, next_right, remaining) = outer,
                    None => break ControlFlow::Continue(()),
                }
            }
            (left, right) = (self.at(next_left), self.at(next_right));
            (next_left, next_right, remaining) = (next_left + 1, next_right + 1, remaining - 1);
        };
        self.restore();
        result
    }

    /// The structure that stands for all those merged with this one. Halves the path to it.
    fn merged_into(&mut self, mut structure: Cell) -> Cell {
        loop {
            let parent = self.at(structure.address());
            if !parent.is(Tag::Struct) {
                return structure;
            }
            let grandparent = self.at(parent.address());
            if !grandparent.is(Tag::Struct) {
                return parent;
            }
            self.cells[structure.address()] = grandparent;
            structure = grandparent;
        }
    }
}
