//! What the library, which is written in Prolog, needs from Rust: argument checks and globals.

use crate::database::Module;
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::term::{Cell, View};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("$must_be", 3, must_be),
    ("$global", 3, global),
    ("$set_global", 3, set_global),
];

/// `'$must_be'(Type, Term, Caller)`, where `Caller` is the `Name/Arity` to blame.
fn must_be(machine: &mut Machine, args: &[Cell]) -> Outcome {
    check_type(machine, args[0], args[1])
        .map(|()| true)
        .map_err(|error| {
            let caller = machine.expect_predicate(Module::USER, args[2]).ok();
            machine.with_context(error, caller.map(|name| name.functor))
        })
}

fn check_type(machine: &mut Machine, kind: Cell, term: Cell) -> Outcome<()> {
    let view = machine.heap.view(term);
    let is_number = matches!(view, View::Int(_) | View::Float(_));
    let (name, holds) = match machine.expect_name(kind)? {
        "list" => return machine.expect_list(term).map(drop),
        "partial_list" => return machine.expect_partial_list(term),
        "finite_list" => return super::lists::expect_end(machine, term),
        "callable" => return machine.expect_callable(term).map(drop),
        "integer" => return machine.expect_int(term).map(drop),
        "atom" => return machine.expect_atom(term).map(drop),
        "ground" => {
            return machine
                .heap
                .is_ground(term)
                .then_some(())
                .ok_or_else(Exception::instantiation);
        }
        "acyclic" => ("acyclic_term", machine.heap.is_acyclic(term)),
        "nonneg" => ("nonneg", machine.expect_int(term)? >= 0),
        "positive_integer" => ("positive_integer", machine.expect_int(term)? > 0),
        "nonvar" => ("nonvar", !term.is_var()),
        "var" => ("var", term.is_var()),
        "number" => ("number", is_number),
        "atomic" => ("atomic", is_number || matches!(view, View::Atom(_))),
        "compound" => ("compound", matches!(view, View::Compound(_))),
        "boolean" => (
            "boolean",
            matches!(machine.atom_name(term), Some("true" | "false")),
        ),
        _ => return Err(Exception::existence("type", kind)),
    };
    if holds {
        Ok(())
    } else {
        Err(machine.expected(name, term))
    }
}

fn global(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let key = (machine.expect_atom(args[0])?, machine.expect_atom(args[1])?);
    let value = machine
        .host
        .globals
        .get(&key)
        .map(|stored| machine.heap.load(stored));
    Ok(value.is_some_and(|value| machine.unify(args[2], value)))
}

fn set_global(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let key = (machine.expect_atom(args[0])?, machine.expect_atom(args[1])?);
    let value = machine.heap.store(args[2]);
    machine.host.set_global(key, value);
    machine
        .reserve(machine.host.global_bytes / size_of::<Cell>())
        .map(|()| true)
}
