//! Reading terms, from the input or from an atom.

use super::streams::{input_args, split_option};
use super::write::term_text;
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::{ReadTerm, Reader, SyntaxError, TextForm, Variable, WriteOptions};
use crate::term::{Atom, Cell};

pub(super) const SYSTEM: &[(&str, usize, Builtin)] = &[
    ("read", 1, |machine, args| {
        read_term(machine, args, Cell::NIL)
    }),
    ("read", 2, |machine, args| {
        read_term(machine, args, Cell::NIL)
    }),
    ("read_term", 2, |machine, args| {
        read_term(machine, &args[..1], args[1])
    }),
    ("read_term", 3, |machine, args| {
        read_term(machine, &args[..2], args[2])
    }),
];

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("term_to_atom", 2, term_to_atom),
    ("atom_to_term", 3, atom_to_term),
];

/// What a read option asks for.
#[derive(Clone, Copy)]
enum Wanted {
    Variables,
    Names,
    Singletons,
}

fn read_option(machine: &Machine, option: Cell) -> Outcome<(Wanted, Cell)> {
    match split_option(machine, option, "read_option")? {
        ("variables", value) => Ok((Wanted::Variables, value)),
        ("variable_names", value) => Ok((Wanted::Names, value)),
        ("singletons", value) => Ok((Wanted::Singletons, value)),
        _ => Err(Exception::domain("read_option", option)),
    }
}

fn read_term(machine: &mut Machine, args: &[Cell], options: Cell) -> Outcome {
    let [target] = input_args(machine, args)?;
    let options = machine
        .expect_list(options)?
        .into_iter()
        .map(|option| read_option(machine, option));
    let options = options.collect::<Outcome<Vec<_>>>()?;
    let text = machine.next_clause_text()?;
    let (term, variables) = match Reader::new(&text).next_term(machine.reading()) {
        Some(read) => parsed(machine, read)?,
        None => (machine.atom("end_of_file"), Vec::new()),
    };
    for (wanted, value) in options {
        let list = match wanted {
            Wanted::Variables => {
                let all = machine.heap.variables(term);
                machine.heap.list(&all)
            }
            Wanted::Names => names(machine, variables.iter()),
            Wanted::Singletons => names(machine, variables.iter().filter(|it| it.is_singleton)),
        };
        if !machine.unify(value, list) {
            return Ok(false);
        }
    }
    Ok(machine.unify(target, term))
}

fn parsed(
    machine: &mut Machine,
    read: Result<ReadTerm, SyntaxError>,
) -> Outcome<(Cell, Vec<Variable>)> {
    let read = read.map_err(|error| Exception::syntax(machine.atom(&error.message)))?;
    Ok((read.term, read.variables))
}

/// `['X' = X, ...]`.
fn names<'a>(machine: &mut Machine, variables: impl Iterator<Item = &'a Variable>) -> Cell {
    let mut bindings = Vec::new();
    for variable in variables {
        let name = machine.atom(&variable.name);
        bindings.push(machine.heap.compound(Atom::EQUALS, &[name, variable.cell]));
    }
    machine.heap.list(&bindings)
}

fn parse_atom(machine: &mut Machine, atom: Cell) -> Outcome<(Cell, Vec<Variable>)> {
    let text = if atom == Cell::NIL {
        "[]".to_owned()
    } else {
        machine.expect_text(atom)?
    };
    machine.reserve(text.len())?;
    let read = Reader::single_term(machine.reading(), &text);
    parsed(machine, read)
}

fn term_to_atom(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if args[1].is_var() {
        let text = term_text(machine, args[0], WriteOptions::writeq())?;
        return machine.unify_text(args[1], &text, TextForm::Atom);
    }
    let (term, _) = parse_atom(machine, args[1])?;
    Ok(machine.unify(args[0], term))
}

fn atom_to_term(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let (term, variables) = parse_atom(machine, args[0])?;
    let bindings = names(machine, variables.iter());
    Ok(machine.unify(args[1], term) && machine.unify(args[2], bindings))
}
