//! Looking at the program: its clauses as source text, and its predicates' properties.

use super::streams::output_args;
use crate::database::Module;
use crate::machine::{Builtin, Exception, Machine, Origin, Outcome};
use crate::syntax::format_clause;
use crate::term::{Atom, Cell};

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("portray_clause", 1, portray_clause),
    ("portray_clause", 2, portray_clause),
    ("$properties", 2, properties),
    ("$list_predicate", 1, list_predicate),
];

fn portray_clause(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (stream, [clause]) = output_args(machine, args)?;
    let clause = machine.export(clause);
    let text = format_clause(&clause, &machine.host.ops, machine.limits.memory / 4);
    machine
        .write_text(stream, &text.ok_or_else(|| Exception::resource("memory"))?)
        .map(|()| true)
}

fn list_predicate(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let name = machine.expect_predicate(Module::USER, args[0])?;
    let stream = machine.host.output.current;
    let found = machine.resolve(name)?;
    let Some(predicate) = found.filter(|&id| machine.database.origin(id) == Origin::User) else {
        return Ok(false);
    };
    if machine.is_dynamic(predicate) {
        let declaration = format!(":- dynamic {}.\n\n", machine.predicate_name(name.functor));
        machine.write_text(stream, &declaration)?;
    }
    for (head, body) in machine.clauses(predicate) {
        let clause = machine.heap.compound(Atom::NECK, &[head, body]);
        portray_clause(machine, &[clause])?;
    }
    machine.write_text(stream, "\n").map(|()| true)
}

/// The list of a goal's predicate's properties. A meta-interpreter asks for `built_in` to learn
/// whether there are clauses to read, so the library counts as built in.
fn properties(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (name, _) = machine.expect_goal(Module::USER, args[0])?;
    let names: &[&str] = match machine.resolve(name)? {
        None => &[],
        Some(id) if machine.is_dynamic(id) => &["defined", "dynamic"],
        Some(id) if machine.database.origin(id) == Origin::User => &["defined", "static"],
        Some(_) => &["defined", "static", "built_in"],
    };
    let names: Vec<_> = names.iter().map(|name| machine.atom(name)).collect();
    let list = machine.heap.list(&names);
    Ok(machine.unify(args[1], list))
}
