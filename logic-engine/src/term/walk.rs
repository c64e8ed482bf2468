//! Walks over one term: its variables, and whether it is ground or cyclic.

use std::ops::ControlFlow;

use super::{Cell, Heap, Tag};

/// Stand in for the header of a structure that a walk is inside of, or has left.
const ENTERED: Cell = Cell::index(0);
const LEFT: Cell = Cell::index(1);

impl Heap {
    pub(crate) fn is_ground(&mut self, term: Cell) -> bool {
        self.walk_variables(term, |_, _| ControlFlow::Break(()))
            .is_continue()
    }

    /// The distinct unbound variables, depth first and left to right.
    pub(crate) fn variables(&mut self, term: Cell) -> Vec<Cell> {
        let mut found = Vec::new();
        let _ = self.walk_variables(term, |heap, var| {
            found.push(var);
            heap.overwrite(var.address(), Cell::NIL);
            ControlFlow::Continue(())
        });
        found
    }

    fn walk_variables(
        &mut self,
        mut term: Cell,
        mut visit: impl FnMut(&mut Heap, Cell) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut next, mut end) = (0, 0);
        let result = loop {
            term = self.deref(term);
            if term.is_var() && visit(self, term).is_break() {
                break ControlFlow::Break(());
            }
            if term.is(Tag::Struct) && self.at(term.address()) != ENTERED {
                if next < end {
                    self.pending.push((next, end, 0));
                }
                next = term.address() + 1;
                end = next + self.at(term.address()).functor().arity();
                self.overwrite(term.address(), ENTERED);
            }
            if next == end {
                match self.pending.pop() {
                    Some(outer) => (next, end, _) = outer,
                    None => break ControlFlow::Continue(()),
                }
            }
            term = self.at(next);
            next += 1;
        };
        self.restore();
        result
    }

    /// Whether the term is finite: no structure in it contains itself.
    pub(crate) fn is_acyclic(&mut self, mut term: Cell) -> bool {
        let acyclic = 'walk: loop {
            term = self.deref(term);
            if term.is(Tag::Struct) {
                let address = term.address();
                match self.at(address) {
                    ENTERED => break false,
                    LEFT => {}
                    header => {
                        self.pending.push((address, 0, header.functor().arity()));
                        self.overwrite(address, ENTERED);
                    }
                }
            }
            term = loop {
                let Some((address, done, arity)) = self.pending.last_mut() else {
                    break 'walk true;
                };
                if done < arity {
                    *done += 1;
                    break self.cells[*address + *done];
                }
                self.cells[*address] = LEFT;
                self.pending.pop();
            };
        };
        self.restore();
        acyclic
    }
}
