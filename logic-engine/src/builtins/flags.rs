//! Prolog flags.

use crate::host::Unknown;
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::TextForm;
use crate::term::{Atom, Cell, Functor};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("set_prolog_flag", 2, set_flag),
    ("current_prolog_flag", 2, current_flag),
];

const UNKNOWN: [(&str, Unknown); 3] = [
    ("error", Unknown::Error),
    ("warning", Unknown::Warning),
    ("fail", Unknown::Fail),
];

/// Every flag's name, with its value.
fn flags(machine: &mut Machine) -> Vec<(&'static str, Cell)> {
    let flags = &machine.host.flags;
    let unknown = UNKNOWN[flags.unknown as usize].0;
    let double_quotes = flags.double_quotes.name();
    let ciao = flags
        .ciao
        .0
        .map(|(name, is_on)| (name, machine.atom(if is_on { "on" } else { "off" })));
    let iso = [
        ("bounded", machine.atom("true")),
        ("max_integer", machine.heap.int(i64::MAX)),
        ("min_integer", machine.heap.int(i64::MIN)),
        ("integer_rounding_function", machine.atom("toward_zero")),
        ("max_arity", Cell::index(Functor::MAX_ARITY)),
        ("char_conversion", machine.atom("off")),
        ("debug", machine.atom("off")),
        ("unknown", machine.atom(unknown)),
        ("double_quotes", machine.atom(double_quotes)),
    ];
    [&iso[..], &ciao].concat()
}

fn flag_value(machine: &mut Machine, flag: Cell) -> Outcome<Cell> {
    let flags = flags(machine);
    let name = machine.expect_name(flag)?;
    let value = flags
        .iter()
        .find_map(|&(known, value)| (known == name).then_some(value));
    value.ok_or_else(|| Exception::domain("prolog_flag", flag))
}

fn current_flag(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if !args[0].is_var() {
        let value = flag_value(machine, args[0])?;
        return Ok(machine.unify(args[1], value));
    }
    let mut solutions = Vec::new();
    for (name, value) in flags(machine) {
        let name = machine.atom(name);
        solutions.push(machine.heap.list(&[name, value]));
    }
    let wanted = machine.heap.list(args);
    machine.unify_each(wanted, &solutions)
}

fn set_flag(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if args[1].is_var() {
        return Err(Exception::instantiation());
    }
    flag_value(machine, args[0])?;
    let setting = machine.heap.compound(Atom::PLUS, args);
    let bad_value = || Exception::domain("flag_value", setting);
    let value = machine.atom_name(args[1]);
    match machine.expect_name(args[0])? {
        "double_quotes" => {
            machine.host.flags.double_quotes =
                value.and_then(TextForm::named).ok_or_else(bad_value)?;
        }
        "unknown" => {
            let found = UNKNOWN.iter().find(|(name, _)| Some(*name) == value);
            machine.host.flags.unknown = found.ok_or_else(bad_value)?.1;
        }
        name => {
            let place = machine
                .host
                .flags
                .ciao
                .0
                .iter()
                .position(|flag| flag.0 == name);
            let place = place.ok_or_else(|| Exception::permission("modify", "flag", args[0]))?;
            let value = value.filter(|it| ["on", "off"].contains(it));
            machine.host.flags.ciao.0[place].1 = value.ok_or_else(bad_value)? == "on";
        }
    }
    Ok(true)
}
