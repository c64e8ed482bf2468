//! Conversions between atoms, numbers, characters and codes.

use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::TextForm::{self, Atom, Chars, Codes};
use crate::syntax::parse_number;
use crate::term::{Cell, ListEnd, View};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("atom_length", 2, atom_length),
    ("atom_chars", 2, |machine, args| {
        atom_text(machine, args, Chars)
    }),
    ("atom_codes", 2, |machine, args| {
        atom_text(machine, args, Codes)
    }),
    ("char_code", 2, char_code),
    ("number_chars", 2, |machine, args| {
        number_text(machine, args, Chars)
    }),
    ("number_codes", 2, |machine, args| {
        number_text(machine, args, Codes)
    }),
];

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("name", 2, name),
    ("atom_number", 2, atom_number),
    ("upcase_atom", 2, |machine, args| {
        map_atom(machine, args, str::to_uppercase)
    }),
    ("downcase_atom", 2, |machine, args| {
        map_atom(machine, args, str::to_lowercase)
    }),
    ("atomic_list_concat", 2, |machine, args| {
        join(machine, args[0], "", args[1])
    }),
    ("atomic_list_concat", 3, join_or_split),
    ("concat_atom", 2, |machine, args| {
        join(machine, args[0], "", args[1])
    }),
    ("concat_atom", 3, join_or_split),
];

/// `None` for a variable.
pub(super) fn optional_length(machine: &Machine, term: Cell) -> Outcome<Option<usize>> {
    if term.is_var() {
        return Ok(None);
    }
    let length = usize::try_from(machine.expect_int(term)?);
    length
        .map(Some)
        .map_err(|_| Exception::domain("not_less_than_zero", term))
}

fn atom_length(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let length = machine.expect_atomic(args[0])?.chars().count();
    optional_length(machine, args[1])?;
    Ok(machine.unify(args[1], Cell::index(length)))
}

/// Unifies `list` with the text of `atomic`.
fn spell(machine: &mut Machine, atomic: Cell, list: Cell, form: TextForm) -> Outcome {
    let text = machine.expect_atomic(atomic)?.into_owned();
    if form != Atom {
        machine.expect_partial_list(list)?;
    }
    machine.unify_text(list, &text, form)
}

fn atom_text(machine: &mut Machine, args: &[Cell], form: TextForm) -> Outcome {
    if !args[0].is_var() {
        return spell(machine, args[0], args[1], form);
    }
    let text = machine.expect_text_list(args[1], form)?;
    machine.unify_text(args[0], &text, Atom)
}

fn char_code(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if args[0].is_var() {
        let c = machine.expect_code(args[1])?;
        let c = machine.char_atom(c);
        return Ok(machine.unify(args[0], c));
    }
    let c = machine.expect_char(args[0])?;
    if !args[1].is_var() {
        machine.expect_code(args[1])?;
    }
    Ok(machine.unify(args[1], Cell::index(c as usize)))
}

fn is_number(machine: &Machine, term: Cell) -> bool {
    matches!(machine.heap.view(term), View::Int(_) | View::Float(_))
}

/// Whether `list` is a proper list with no unbound element.
fn is_complete(machine: &Machine, list: Cell) -> bool {
    let mut has_variable = false;
    let end = machine.heap.walk_list(list, |item| {
        has_variable |= machine.heap.deref(item).is_var()
    });
    end == ListEnd::Nil && !has_variable
}

fn number_text(machine: &mut Machine, args: &[Cell], form: TextForm) -> Outcome {
    let &[number, list] = args else {
        return Ok(false);
    };
    if !number.is_var() && !is_number(machine, number) {
        return Err(Exception::type_error("number", number));
    }
    if !number.is_var() && !is_complete(machine, list) {
        return spell(machine, number, list, form);
    }
    match parse_number(&machine.expect_text_list(list, form)?) {
        Some(value) => {
            let value = machine.heap.number(value);
            Ok(machine.unify(number, value))
        }
        None => Err(Exception::syntax(machine.atom("illegal_number"))),
    }
}

/// The number that `text` spells, if it has nothing else in it.
fn exact_number(machine: &mut Machine, text: &str) -> Option<Cell> {
    let starts_well = text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+');
    Some(
        machine
            .heap
            .number(parse_number(text).filter(|_| starts_well)?),
    )
}

fn name(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if !args[0].is_var() {
        return spell(machine, args[0], args[1], Codes);
    }
    let text = machine.expect_text_list(args[1], Codes)?;
    match exact_number(machine, &text) {
        Some(number) => Ok(machine.unify(args[0], number)),
        None => machine.unify_text(args[0], &text, Atom),
    }
}

fn atom_number(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if args[0].is_var() {
        return match is_number(machine, args[1]) {
            true => spell(machine, args[1], args[0], Atom),
            false => Err(machine.expected("number", args[1])),
        };
    }
    let text = machine.atoms.shared_name(machine.expect_atom(args[0])?);
    Ok(exact_number(machine, &text).is_some_and(|number| machine.unify(args[1], number)))
}

fn map_atom(machine: &mut Machine, args: &[Cell], map: fn(&str) -> String) -> Outcome {
    let text = map(&machine.expect_atomic(args[0])?);
    machine.unify_text(args[1], &text, Atom)
}

fn join(machine: &mut Machine, list: Cell, separator: &str, whole: Cell) -> Outcome {
    let mut text = String::new();
    for (index, item) in machine.expect_list(list)?.into_iter().enumerate() {
        text.push_str(if index > 0 { separator } else { "" });
        text.push_str(&machine.expect_atomic(item)?);
        machine.reserve(text.len() / size_of::<Cell>())?;
    }
    machine.unify_text(whole, &text, Atom)
}

fn join_or_split(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let &[list, separator, whole] = args else {
        return Ok(false);
    };
    let separator = machine.expect_atomic(separator)?.into_owned();
    if is_complete(machine, list) || separator.is_empty() {
        return join(machine, list, &separator, whole);
    }
    let whole = machine.expect_atomic(whole)?.into_owned();
    let parts: Vec<_> = whole
        .split(&separator)
        .map(|part| machine.atom(part))
        .collect();
    let parts = machine.heap.list(&parts);
    Ok(machine.unify(list, parts))
}
