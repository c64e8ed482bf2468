//! Checking a term that is to be run as a body.

use super::{Exception, Machine, Outcome};
use crate::database::Module;
use crate::term::{Atom, Cell, View};

impl Machine {
    /// The body with `call(X)` for each goal that is a variable, or an error if a goal is a number.
    pub(crate) fn checked_body(&mut self, body: Cell) -> Outcome<Cell> {
        let mut has_variable_goal = false;
        // More nodes than there are cells means a cycle, or sharing that would take as long.
        let mut budget = self.heap.len().max(1 << 16);
        let mut pending = Vec::new();
        let mut next = Some(body);
        while let Some(goal) = next {
            match self.heap.view(goal) {
                View::Var(_) => has_variable_goal = true,
                View::Int(_) | View::Float(_) => {
                    return Err(Exception::type_error("callable", body));
                }
                View::Compound(control) if control.functor.is_control() => {
                    budget = budget
                        .checked_sub(1)
                        .ok_or_else(|| Exception::representation("acyclic_term"))?;
                    pending.push(self.heap.arg(control, 1));
                    next = Some(self.heap.arg(control, 0));
                    continue;
                }
                View::Atom(_) | View::Compound(_) => {}
            }
            next = pending.pop();
        }
        Ok(if has_variable_goal {
            self.wrap_goals(body, Atom::CALL, None, Cell::is_var)
        } else {
            self.heap.deref(body)
        })
    }

    /// A checked body that means in `user` what this one means in `module`.
    pub(super) fn qualified_body(&mut self, module: Module, body: Cell) -> Cell {
        if matches!(module, Module::USER | Module::LIBRARY) {
            return body;
        }
        let name = self.database.module_name(module).into();
        self.wrap_goals(body, Atom::COLON, Some(name), |goal| {
            goal != Atom::CUT.into()
        })
    }

    /// A copy of the control constructs, with `name(first, Goal)` for each goal that is chosen.
    fn wrap_goals(
        &mut self,
        body: Cell,
        name: Atom,
        first: Option<Cell>,
        is_chosen: fn(Cell) -> bool,
    ) -> Cell {
        let heap = &mut self.heap;
        let root = heap.len();
        heap.cells.push(body);
        let mut pending = vec![root];
        while let Some(address) = pending.pop() {
            let goal = heap.deref(heap.at(address));
            heap.cells[address] = match heap.view(goal) {
                View::Compound(control) if control.functor.is_control() => {
                    let copy = heap.compound(
                        control.functor.name(),
                        &[0, 1].map(|index| heap.arg(control, index)),
                    );
                    pending.extend([copy.address() + 1, copy.address() + 2]);
                    copy
                }
                _ if is_chosen(goal) => heap.compound(name, &[first.as_slice(), &[goal]].concat()),
                _ => goal,
            };
        }
        heap.at(root)
    }
}
