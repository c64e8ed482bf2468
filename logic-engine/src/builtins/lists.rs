//! The list predicates that are worth writing in Rust.

use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Cell};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[("$memberchk", 2, memberchk)];

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[("memberchk", 2, memberchk)];

/// Raises a type error if the list's spine has no end.
pub(super) fn expect_end(machine: &mut Machine, list: Cell) -> Outcome<()> {
    match machine.expect_partial_list(list) {
        Err(_) if !machine.heap.is_acyclic(list) => Err(Exception::type_error("list", list)),
        _ => Ok(()),
    }
}

fn memberchk(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (wanted, mut rest) = (args[0], args[1]);
    let mut steps = 0;
    while let Some([item, tail]) = machine.heap.match_args(rest, Atom::DOT) {
        if machine.heap.unifiable(wanted, item) {
            return Ok(machine.unify(wanted, item));
        }
        rest = tail;
        steps += 1;
        // A list with more pairs than the heap has cells is going round a cycle.
        if steps > machine.heap.len() {
            return Err(Exception::type_error("list", args[1]));
        }
    }
    let open_end = machine.heap.var();
    let added = machine.heap.compound(Atom::DOT, &[wanted, open_end]);
    Ok(machine.unify(rest, added))
}
