//! Defining and listing operators.

use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::{Fixity, MAX_PRIORITY, Specifier};
use crate::term::{Atom, Cell, View};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] =
    &[("op", 3, op), ("current_op", 3, current_op)];

fn priority(machine: &Machine, term: Cell) -> Option<u16> {
    let priority = u16::try_from(machine.expect_int(term).ok()?).ok()?;
    (priority <= MAX_PRIORITY).then_some(priority)
}

fn specifier(machine: &Machine, term: Cell) -> Outcome<Specifier> {
    let specifier = machine.atom_name(term).and_then(Specifier::named);
    specifier.ok_or_else(|| Exception::domain("operator_specifier", term))
}

fn op(machine: &mut Machine, args: &[Cell]) -> Outcome {
    machine.expect_int(args[0])?;
    machine.expect_atom(args[1])?;
    let priority = priority(machine, args[0])
        .ok_or_else(|| Exception::domain("operator_priority", args[0]))?;
    let specifier = specifier(machine, args[1])?;
    let names = match machine.heap.view(args[2]) {
        View::Atom(name) if name != Atom::NIL => vec![args[2]],
        _ => machine.expect_list(args[2])?,
    };
    let checked = names
        .iter()
        .map(|&name| definable(machine, name, priority, specifier.fixity()));
    for name in checked.collect::<Outcome<Vec<_>>>()? {
        machine.host.ops.define(name, priority, specifier);
    }
    Ok(true)
}

fn definable(machine: &Machine, term: Cell, priority: u16, fixity: Fixity) -> Outcome<String> {
    let name = machine.expect_name(term)?;
    let is_defined = |fixity| priority > 0 && machine.host.ops.get(name, fixity).is_some();
    let is_refused = match (name, fixity) {
        (",", _) => return Err(Exception::permission("modify", "operator", term)),
        ("|", _) => fixity != Fixity::Infix || (1..=1000).contains(&priority),
        ("[]" | "{}", _) => true,
        // The parser could not tell which of the two is meant.
        (_, Fixity::Infix) => is_defined(Fixity::Postfix),
        (_, Fixity::Postfix) => is_defined(Fixity::Infix),
        (_, Fixity::Prefix) => false,
    };
    match is_refused {
        true => Err(Exception::permission("create", "operator", term)),
        false => Ok(name.to_owned()),
    }
}

fn current_op(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if !args[0].is_var() && priority(machine, args[0]).is_none() {
        return Err(Exception::domain("operator_priority", args[0]));
    }
    if !args[1].is_var() {
        specifier(machine, args[1])?;
    }
    let wanted_name = (!args[2].is_var())
        .then(|| machine.expect_name(args[2]))
        .transpose()?;
    let mut ops: Vec<_> = (machine.host.ops.iter())
        .filter(|&(name, _)| wanted_name.is_none_or(|wanted| wanted == name))
        .map(|(name, op)| (op, name.to_owned()))
        .collect();
    ops.sort();
    let mut solutions = Vec::new();
    for (op, name) in ops {
        let parts = [
            Cell::index(op.priority.into()),
            machine.atom(op.specifier.name()),
            machine.atom(&name),
        ];
        solutions.push(machine.heap.list(&parts));
    }
    let wanted = machine.heap.list(args);
    machine.unify_each(wanted, &solutions)
}
