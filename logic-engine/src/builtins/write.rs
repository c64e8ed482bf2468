//! Writing terms.

use super::streams::{output_args, split_option};
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::{MAX_PRIORITY, WriteOptions};
use crate::term::{Atom, Cell};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("write", 1, write),
    ("write", 2, write),
    ("writeq", 1, writeq),
    ("writeq", 2, writeq),
    ("write_canonical", 1, write_canonical),
    ("write_canonical", 2, write_canonical),
    ("write_term", 2, write_term),
    ("write_term", 3, write_term),
];

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("print", 1, writeq),
    ("print", 2, writeq),
    ("writeln", 1, writeln),
    ("writeln", 2, writeln),
    ("numbervars", 3, numbervars),
];

/// The text of a term. One that shares much can have more text than there is memory.
pub(super) fn term_text(machine: &Machine, term: Cell, options: WriteOptions) -> Outcome<String> {
    let max_length = machine.limits.memory / 4;
    let text = machine.format(
        term,
        &WriteOptions {
            max_length,
            ..options
        },
    );
    match text.len() > max_length {
        true => Err(Exception::resource("memory")),
        false => Ok(text),
    }
}

pub(super) fn canonical_options() -> WriteOptions {
    WriteOptions {
        quoted: true,
        ignore_ops: true,
        ..WriteOptions::default()
    }
}

fn emit(machine: &mut Machine, args: &[Cell], options: WriteOptions, ending: &str) -> Outcome {
    let (stream, [term]) = output_args(machine, args)?;
    let text = term_text(machine, term, options)? + ending;
    machine.write_text(stream, &text).map(|()| true)
}

fn write(machine: &mut Machine, args: &[Cell]) -> Outcome {
    emit(machine, args, WriteOptions::write(), "")
}

fn writeln(machine: &mut Machine, args: &[Cell]) -> Outcome {
    emit(machine, args, WriteOptions::write(), "\n")
}

fn writeq(machine: &mut Machine, args: &[Cell]) -> Outcome {
    emit(machine, args, WriteOptions::writeq(), "")
}

fn write_canonical(machine: &mut Machine, args: &[Cell]) -> Outcome {
    emit(machine, args, canonical_options(), "")
}

fn write_term(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (args, list) = args.split_at(args.len() - 1);
    let mut options = WriteOptions::default();
    for option in machine.expect_list(list[0])? {
        let (name, value) = split_option(machine, option, "write_option")?;
        if value.is_var() {
            return Err(Exception::instantiation());
        }
        set_option(machine, &mut options, name, value)
            .ok_or_else(|| Exception::domain("write_option", option))?;
    }
    emit(machine, args, options, "")
}

fn set_option(
    machine: &Machine,
    options: &mut WriteOptions,
    name: &str,
    value: Cell,
) -> Option<()> {
    let word = machine.atom_name(value);
    let count = || usize::try_from(value.as_small()?).ok();
    match name {
        "quoted" => options.quoted = word?.parse().ok()?,
        "ignore_ops" => options.ignore_ops = word?.parse().ok()?,
        "numbervars" => options.number_vars = word?.parse().ok()?,
        "max_depth" => {
            options.max_depth = Some(count()?)
                .filter(|&depth| depth > 0)
                .unwrap_or(usize::MAX)
        }
        "priority" => {
            options.priority = count()?.try_into().ok().filter(|&it| it <= MAX_PRIORITY)?
        }
        "spacing" if word? == "standard" || word? == "next_argument" => {
            options.spaced = word? != "standard"
        }
        "variable_names" => {
            for binding in machine.expect_list(value).ok()? {
                let [name, variable] = machine.heap.match_args(binding, Atom::EQUALS)?;
                let (name, variable) = (machine.atom_name(name)?, machine.heap.deref(variable));
                if variable.is_var() {
                    options
                        .var_names
                        .entry(variable.address())
                        .or_insert_with(|| name.to_owned());
                }
            }
        }
        _ => return None,
    }
    Some(())
}

fn numbervars(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let mut next = machine.expect_int(args[1])?;
    for variable in machine.heap.variables(args[0]) {
        let number = machine.heap.int(next);
        let name = machine.compound("$VAR", &[number]);
        machine.unify(variable, name);
        next = next
            .checked_add(1)
            .ok_or_else(|| Exception::representation("max_integer"))?;
    }
    let end = machine.heap.int(next);
    Ok(machine.unify(args[2], end))
}
