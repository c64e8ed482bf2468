//! Unifying, inspecting, building, copying and changing terms.

use super::Table;
use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Cell, Functor, ListEnd, Tag, View};

pub(super) const INLINE: Table = &[
    ("functor", 3, functor),
    ("arg", 3, |m, args| {
        Ok(m.argument(args[0], args[1])?
            .is_some_and(|address| m.unify(m.heap.at(address), args[2])))
    }),
    ("=..", 2, univ),
    ("copy_term", 2, |m, args| {
        let copy = m.heap.copy(args[0]);
        Ok(m.unify(args[1], copy))
    }),
];

pub(super) const SYSTEM: Table = &[
    ("=", 2, |m, args| Ok(m.unify(args[0], args[1]))),
    ("\\=", 2, |m, args| Ok(!m.heap.unifiable(args[0], args[1]))),
    ("unify_with_occurs_check", 2, unify_with_occurs_check),
    ("=@=", 2, |m, args| Ok(are_variants(m, args[0], args[1]))),
    ("\\=@=", 2, |m, args| Ok(!are_variants(m, args[0], args[1]))),
];

pub(super) const LIBRARY: Table = &[
    ("setarg", 3, setarg),
    ("length", 2, length),
    ("term_variables", 2, term_variables),
    ("subsumes_term", 2, subsumes_term),
];

fn functor(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (name, arity) = match machine.heap.view(args[0]) {
        View::Var(_) => return build_skeleton(machine, args),
        View::Compound(compound) => (compound.functor.name().into(), compound.functor.arity()),
        _ => (args[0], 0),
    };
    Ok(machine.unify(args[1], name) && machine.unify(args[2], Cell::index(arity)))
}

fn build_skeleton(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let name = args[1];
    if name.is_var() {
        return Err(Exception::instantiation());
    }
    let arity = machine.expect_arity(args[2])?;
    if name.is(Tag::Struct) {
        return Err(Exception::type_error("atomic", name));
    }
    let term = if arity == 0 {
        name
    } else {
        machine
            .heap
            .skeleton(Functor::new(machine.expect_atom(name)?, arity))
    };
    Ok(machine.unify(args[0], term))
}

fn univ(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if args[0].is_var() {
        return build_from_parts(machine, args);
    }
    machine.expect_partial_list(args[1])?;
    let heap = &mut machine.heap;
    let (mut first, mut rest) = (args[0], Cell::NIL);
    if let View::Compound(compound) = heap.view(args[0]) {
        first = compound.functor.name().into();
        for index in (0..compound.functor.arity()).rev() {
            rest = heap.pair(heap.arg(compound, index), rest);
        }
    }
    let list = heap.pair(first, rest);
    Ok(machine.unify(args[1], list))
}

fn build_from_parts(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let term = match machine.expect_list(args[1])?[..] {
        [] => return Err(Exception::domain("non_empty_list", args[1])),
        [only] if only.is_var() || only.is(Tag::Struct) => {
            return Err(machine.expected("atomic", only));
        }
        [only] => only,
        [_, ref rest @ ..] if rest.len() > Functor::MAX_ARITY => {
            return Err(Exception::representation("max_arity"));
        }
        [name, ref rest @ ..] => machine.heap.compound(machine.expect_atom(name)?, rest),
    };
    Ok(machine.unify(args[0], term))
}

fn setarg(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let Some(address) = machine.argument(args[0], args[1])? else {
        return Ok(false);
    };
    machine.before_overwrite(address);
    machine.heap.assign(address, args[2]);
    Ok(true)
}

fn length(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let wanted = if args[1].is_var() {
        None
    } else {
        Some(machine.expect_int(args[1])?)
    };
    let mut known = 0;
    match (machine.heap.walk_list(args[0], |_| known += 1), wanted) {
        (ListEnd::Other, _) => Err(Exception::type_error("list", args[0])),
        (_, Some(..0)) => Err(Exception::domain("not_less_than_zero", args[1])),
        (ListEnd::Nil, _) => Ok(machine.unify(args[1], Cell::index(known))),
        (ListEnd::Var(tail), Some(wanted)) => match (wanted as usize).checked_sub(known) {
            Some(missing) => close_with_variables(machine, tail, missing),
            None => Ok(false),
        },
        // No list is its own length, however long it grows.
        (ListEnd::Var(tail), None) if tail == args[1] => Err(Exception::resource("finite_memory")),
        (ListEnd::Var(tail), None) => end_or_extend(machine, tail, args[1], known),
    }
}

/// Ends a partial list of `known` elements at `tail`, and on backtracking one element later.
fn end_or_extend(machine: &mut Machine, tail: Cell, length: Cell, known: usize) -> Outcome {
    fn extend(machine: &mut Machine, args: &[Cell]) -> Outcome {
        let pair = machine.heap.skeleton(Functor::LIST);
        let tail = machine.heap.argument_of(pair, 1);
        Ok(machine.unify(args[0], pair)
            && end_or_extend(machine, tail, args[1], args[2].address() + 1)?)
    }
    machine.push_retry(extend, &[tail, length, Cell::index(known)]);
    Ok(machine.unify(tail, Cell::NIL) && machine.unify(length, Cell::index(known)))
}

fn close_with_variables(machine: &mut Machine, tail: Cell, count: usize) -> Outcome {
    machine.reserve(count.saturating_mul(3))?;
    let start = machine.heap.len();
    let variables = (0..count).map(|pair| Cell::pointer(Tag::Ref, start + 3 * pair + 1));
    let list = machine.heap.list_with_tail(variables, Cell::NIL);
    Ok(machine.unify(tail, list))
}

fn term_variables(machine: &mut Machine, args: &[Cell]) -> Outcome {
    machine.expect_partial_list(args[1])?;
    let variables = machine.heap.variables(args[0]);
    let list = machine.heap.list(&variables);
    Ok(machine.unify(args[1], list))
}

/// Unifying finite terms without the check gives a cycle exactly when the check would fail.
fn unify_with_occurs_check(machine: &mut Machine, args: &[Cell]) -> Outcome {
    Ok(machine.unify(args[0], args[1]) && machine.heap.is_acyclic(args[0]))
}

fn subsumes_term(machine: &mut Machine, args: &[Cell]) -> Outcome {
    Ok(machine.scoped(|machine| subsumes(machine, args[0], args[1])))
}

/// Unifies, and says whether that left the variables of `specific` unbound and distinct.
fn subsumes(machine: &mut Machine, general: Cell, specific: Cell) -> bool {
    let before = machine.heap.variables(specific);
    machine.unify(general, specific)
        && before.iter().all(|&var| machine.heap.deref(var).is_var())
        && {
            let list = machine.heap.list(&before);
            machine.heap.variables(list).len() == before.len()
        }
}

fn are_variants(machine: &mut Machine, left: Cell, right: Cell) -> bool {
    machine.scoped(|machine| {
        let copies = [left, right].map(|term| machine.heap.copy(term));
        let [lefts, rights] = copies.map(|copy| machine.heap.variables(copy));
        lefts.len() == rights.len()
            && lefts
                .into_iter()
                .zip(rights)
                .all(|(left, right)| machine.unify(left, right))
            && machine.compare(copies[0], copies[1]).is_eq()
    })
}
