//! Changing and inspecting the database.

use super::Table;
use crate::database::{Position, Purpose};
use crate::machine::{Exception, Machine, Origin, Outcome};
use crate::term::{Atom, Cell, Functor, View};

pub(super) const SYSTEM: Table = &[
    ("asserta", 1, |m, args| {
        m.assert(args[0], Position::First).map(|()| true)
    }),
    ("assertz", 1, assertz),
    ("retract", 1, retract),
    ("retractall", 1, retractall),
    ("abolish", 1, |m, args| {
        m.abolish(m.expect_indicator(m.unqualified(args[0]))?)
            .map(|()| true)
    }),
    ("clause", 2, clause),
    ("current_predicate", 1, current_predicate),
];

pub(super) const LIBRARY: Table = &[("assert", 1, assertz), ("dynamic", 1, dynamic)];

fn assertz(machine: &mut Machine, args: &[Cell]) -> Outcome {
    machine.assert(args[0], Position::Last).map(|()| true)
}

fn retract(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (head, body) = machine.clause_parts(args[0]);
    let pred = machine.existing_dynamic_predicate(machine.expect_callable(head)?)?;
    Ok(pred.is_some_and(|pred| machine.match_clauses(pred, head, body, Purpose::Retract)))
}

fn retractall(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let head = machine.unqualified(args[0]);
    let pred = machine.dynamic_predicate(machine.expect_callable(head)?)?;
    machine.retract_all(pred, head);
    Ok(true)
}

/// Reads the clauses of any predicate that a program defined, static ones too.
fn clause(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (head, body) = (machine.unqualified(args[0]), args[1]);
    let functor = machine.expect_callable(head)?;
    if !body.is_var() {
        machine.expect_callable(body)?;
    }
    match machine.origin(functor) {
        None => Ok(false),
        Some(Origin::User) => {
            let pred = machine.database.intern(functor);
            Ok(machine.match_clauses(pred, head, body, Purpose::Inspect))
        }
        Some(_) => Err(Exception::permission(
            "access",
            "private_procedure",
            machine.heap.indicator(functor),
        )),
    }
}

fn current_predicate(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let indicator = machine.unqualified(args[0]);
    let parts = machine
        .heap
        .match_args(indicator, Atom::SLASH)
        .map(|parts: [Cell; 2]| parts.map(|part| machine.heap.view(part)));
    let name = match parts {
        None if indicator.is_var() => None,
        Some([View::Var(_), View::Var(_) | View::Int(_)]) => None,
        Some([View::Atom(name), View::Var(_)]) => Some(name),
        Some([View::Atom(name), View::Int(arity)]) => {
            let arity = usize::try_from(arity)
                .ok()
                .filter(|&arity| arity <= Functor::MAX_ARITY);
            return Ok(arity.is_some_and(|arity| {
                machine.origin(Functor::new(name, arity)) == Some(Origin::User)
            }));
        }
        _ => return Err(Exception::type_error("predicate_indicator", indicator)),
    };
    let is_wanted = |functor: &Functor| name.is_none_or(|name| name == functor.name());
    let functors: Vec<Functor> = machine
        .database
        .user_predicates()
        .filter(is_wanted)
        .collect();
    let solutions: Vec<Cell> = functors
        .into_iter()
        .map(|functor| machine.heap.indicator(functor))
        .collect();
    machine.unify_each(indicator, &solutions)
}

/// Takes an indicator, or a list or conjunction of them.
fn dynamic(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if !machine.heap.is_acyclic(args[0]) {
        return Err(Exception::type_error("acyclic_term", args[0]));
    }
    let mut pending = vec![args[0]];
    while let Some(term) = pending.pop().map(|term| machine.unqualified(term)) {
        match machine.heap.callable(term) {
            Some((Functor::AND | Functor::LIST, parts)) => pending.extend(parts.iter().rev()),
            _ if term == Cell::NIL => {}
            _ => machine.declare_dynamic(machine.expect_indicator(term)?)?,
        }
    }
    Ok(true)
}
