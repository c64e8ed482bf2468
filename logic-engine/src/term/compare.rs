//! The standard order of terms: variables, numbers, atoms, structures.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::unify::Difference;
use super::{AtomTable, Cell, Heap, Number, Tag, View};

impl Number {
    /// Compares by value, exactly even where an integer has no equal float.
    #[inline]
    pub(crate) fn compare(self, other: Number) -> Ordering {
        let floats = |left: f64, right: f64| {
            left.partial_cmp(&right)
                .unwrap_or_else(|| left.total_cmp(&right))
        };
        let mixed = |int: i64, float: f64| {
            floats(int as f64, float).then_with(|| i128::from(int).cmp(&(float as i128)))
        };
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => left.cmp(&right),
            (Number::Float(left), Number::Float(right)) => floats(left, right),
            (Number::Int(left), Number::Float(right)) => mixed(left, right),
            (Number::Float(left), Number::Int(right)) => mixed(right, left).reverse(),
        }
    }
}

impl Heap {
    /// Compares in the standard order. The heap is changed only while the walk runs.
    #[inline(always)]
    pub(crate) fn compare(&mut self, atoms: &AtomTable, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_terms(atoms, left, right),
        }
    }

    /// `==/2`.
    #[inline(always)]
    pub(crate) fn identical(&mut self, atoms: &AtomTable, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        left == right
            || (left.is_pointer()
                && right.is_pointer()
                && self.compare_terms(atoms, left, right).is_eq())
    }

    #[inline(never)]
    fn compare_terms(&mut self, atoms: &AtomTable, left: Cell, right: Cell) -> Ordering {
        if !(left.is(Tag::Struct) && right.is(Tag::Struct)) {
            return self.compare_leaves(atoms, left, right);
        }
        let walk = self.walk_pairs(left, right, |heap, difference| {
            let order = match difference {
                Difference::Leaves(left, right) => heap.compare_leaves(atoms, left, right),
                Difference::Functors(left, right) => (left.arity().cmp(&right.arity()))
                    .then_with(|| atoms.name(left.name()).cmp(atoms.name(right.name()))),
            };
            if order.is_eq() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(order)
            }
        });
        walk.break_value().unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn compare_leaves(&self, atoms: &AtomTable, left: Cell, right: Cell) -> Ordering {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small()) {
            return left.cmp(&right);
        }
        let rank = |cell: Cell| match cell.tag() {
            Tag::Ref => 0,
            Tag::Int | Tag::Wide | Tag::Float => 1,
            Tag::Atom => 2,
            Tag::Struct | Tag::Header => 3,
        };
        rank(left)
            .cmp(&rank(right))
            .then_with(|| match (self.view(left), self.view(right)) {
                (View::Var(left), View::Var(right)) => left.cmp(&right),
                (View::Atom(left), View::Atom(right)) => atoms.name(left).cmp(atoms.name(right)),
                (View::Int(left), View::Int(right)) => left.cmp(&right),
                (View::Float(left), View::Float(right)) => left.total_cmp(&right),
                // Of a float and an integer that are equal in value, the float comes first.
                (View::Int(left), View::Float(right)) => Number::Int(left)
                    .compare(Number::Float(right))
                    .then(Ordering::Greater),
                (View::Float(left), View::Int(right)) => Number::Float(left)
                    .compare(Number::Int(right))
                    .then(Ordering::Less),
                _ => unreachable!("two structures are not leaves"),
            })
    }
}
