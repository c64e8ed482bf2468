//! Changing and inspecting the database.

use super::Table;
use crate::database::{Module, Name, Position, Purpose};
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
        m.abolish(m.expect_predicate(Module::USER, args[0])?)
            .map(|()| true)
    }),
    ("clause", 2, clause),
    ("current_predicate", 1, current_predicate),
];

pub(super) const LIBRARY: Table = &[
    ("assert", 1, assertz),
    ("dynamic", 1, dynamic),
    ("strip_module", 3, strip_module),
];

fn assertz(machine: &mut Machine, args: &[Cell]) -> Outcome {
    machine.assert(args[0], Position::Last).map(|()| true)
}

fn retract(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (module, head, body) = machine.clause_parts(Module::USER, args[0]);
    let (name, head) = machine.expect_goal(module, head)?;
    let pred = machine.existing_dynamic_predicate(name)?;
    Ok(pred.is_some_and(|pred| machine.match_clauses(pred, head, body, Purpose::Retract)))
}

fn retractall(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (name, head) = machine.expect_goal(Module::USER, args[0])?;
    let pred = machine.dynamic_predicate(name)?;
    machine.retract_all(pred, head);
    Ok(true)
}

/// Reads the clauses of any predicate that a program defined, static ones too.
fn clause(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let ((name, head), body) = (machine.expect_goal(Module::USER, args[0])?, args[1]);
    if !body.is_var() {
        machine.expect_callable(body)?;
    }
    match machine.resolve(name)? {
        None => Ok(false),
        Some(pred) if machine.database.origin(pred) == Origin::User => {
            Ok(machine.match_clauses(pred, head, body, Purpose::Inspect))
        }
        Some(_) => Err(Exception::permission(
            "access",
            "private_procedure",
            machine.heap.indicator(name.functor),
        )),
    }
}

fn current_predicate(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (mut module, mut indicator) = machine.unqualified(Module::USER, args[0]);
    if let Some([mut name, arity]) = machine.heap.match_args(indicator, Atom::SLASH) {
        (module, name) = machine.unqualified(module, name);
        indicator = machine.heap.compound(Atom::SLASH, &[name, arity]);
    }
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
                machine.origin(Name::new(module, Functor::new(name, arity))) == Some(Origin::User)
            }));
        }
        _ => return Err(Exception::type_error("predicate_indicator", indicator)),
    };
    let database = &machine.database;
    let functors: Vec<Functor> = (database.user_predicates())
        .map(|id| (id, database.functor(id)))
        .filter(|(_, functor)| name.is_none_or(|name| name == functor.name()))
        .filter(|&(id, functor)| database.resolve(Name::new(module, functor)).one() == Some(id))
        .map(|(_, functor)| functor)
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
    let mut pending = vec![(Module::USER, args[0])];
    while let Some((module, term)) = pending.pop() {
        let (module, term) = machine.unqualified(module, term);
        match machine.heap.callable(term) {
            Some((Functor::AND | Functor::LIST, parts)) => {
                pending.extend(parts.iter().rev().map(|&part| (module, part)))
            }
            _ if term == Cell::NIL => {}
            _ => _ = machine.declare_dynamic(machine.expect_predicate(module, term)?)?,
        }
    }
    Ok(true)
}

fn strip_module(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (module, term) = machine.unqualified(Module::USER, args[0]);
    let name = machine.database.module_name(module).into();
    Ok(machine.unify(args[1], name) && machine.unify(args[2], term))
}
