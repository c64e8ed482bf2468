//! Loading files from a running program, and running grammars.

use crate::database::Module;
use crate::load::{Request, load, translate_body, translate_rule};
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Cell};

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("consult", 1, |machine, args| {
        consult(machine, args[0], Request::Consult)
    }),
    ("ensure_loaded", 1, |machine, args| {
        consult(machine, args[0], Request::EnsureLoaded)
    }),
    ("use_module", 1, |machine, args| {
        consult(machine, args[0], Request::Use(None))
    }),
    ("use_module", 2, |machine, args| {
        consult(machine, args[0], Request::Use(Some(args[1])))
    }),
    (".", 2, consult_list),
    ("expand_term", 2, expand_term),
    ("$grammar_goal", 4, grammar_goal),
];

/// Prints each error, as the program has no other way to see them, and then raises one.
fn consult(machine: &mut Machine, spec: Cell, request: Request) -> Outcome {
    let (module, spec) = machine.unqualified(Module::USER, spec);
    let errors = load(machine, |loader| {
        loader.bring_in(spec, request, module, None)
    })?;
    errors.iter().for_each(|error| machine.warn(error));
    match &errors[..] {
        [] => Ok(true),
        [unread] if unread.file().is_none() => Err(Exception::existence("source_sink", spec)),
        _ => Err(Exception::domain("valid_program", spec)),
    }
}

fn consult_list(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let list = machine.heap.compound(Atom::DOT, args);
    consult(machine, list, Request::Consult)
}

fn expand_term(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let expanded = translate_rule(machine, args[0])?;
    Ok(machine.unify(args[1], expanded))
}

/// The goal that `phrase/3` calls.
fn grammar_goal(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let &[body, list, rest, goal] = args else {
        return Ok(false);
    };
    // Only the first cell is looked at, or parsing by small phrases would be quadratic.
    let is_list = |it: Cell| {
        it.is_var() || it == Cell::NIL || machine.heap.match_args::<2>(it, Atom::DOT).is_some()
    };
    let translation = match [list, rest].into_iter().find(|&it| !is_list(it)) {
        _ if body.is_var() => Err(Exception::instantiation()),
        Some(culprit) => Err(Exception::type_error("list", culprit)),
        None => translate_body(machine, body, list, rest),
    };
    let translation = translation.map_err(|error| {
        let phrase = machine.functor("phrase", 3);
        machine.with_context(error, Some(phrase))
    })?;
    Ok(machine.unify(goal, translation))
}
