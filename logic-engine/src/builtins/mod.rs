//! The predicates written in Rust, a file for each family.
//!
//! To add one, write a [`Builtin`] and list it in a table of its family.

mod arithmetic;
mod atoms;
mod char_type;
mod checks;
mod consult;
mod control;
mod database;
mod flags;
mod format;
mod listing;
mod lists;
mod ops;
mod order;
mod random;
mod read;
mod statistics;
mod streams;
mod sub_atom;
mod support;
mod terms;
mod types;
mod write;

use crate::machine::{Builtin, Machine, Origin};

/// Names, arities and definitions.
type Table = &'static [(&'static str, usize, Builtin)];

/// Run in place by compiled code. Programs cannot redefine them.
const INLINE: &[Table] = &[control::INLINE, order::INLINE, terms::INLINE];

/// Programs cannot redefine these.
const SYSTEM: &[Table] = &[
    arithmetic::SYSTEM,
    atoms::SYSTEM,
    control::SYSTEM,
    database::SYSTEM,
    flags::SYSTEM,
    lists::SYSTEM,
    ops::SYSTEM,
    order::SYSTEM,
    read::SYSTEM,
    streams::SYSTEM,
    sub_atom::SYSTEM,
    support::SYSTEM,
    terms::SYSTEM,
    types::SYSTEM,
    write::SYSTEM,
];

/// A program's own definition replaces these.
const LIBRARY: &[Table] = &[
    arithmetic::LIBRARY,
    atoms::LIBRARY,
    char_type::LIBRARY,
    checks::LIBRARY,
    consult::LIBRARY,
    control::LIBRARY,
    database::LIBRARY,
    format::LIBRARY,
    listing::LIBRARY,
    lists::LIBRARY,
    order::LIBRARY,
    random::LIBRARY,
    read::LIBRARY,
    statistics::LIBRARY,
    streams::LIBRARY,
    terms::LIBRARY,
    types::LIBRARY,
    write::LIBRARY,
];

/// The library calls these as `'$name'`, so that it still works when a program replaces them.
const USED_BY_LIBRARY: [&str; 4] = ["is_list", "length", "sort", "term_variables"];

pub(crate) fn install(machine: &mut Machine) {
    control::install_instructions(machine);
    INLINE
        .iter()
        .for_each(|table| machine.define_inline_builtins(table));
    SYSTEM
        .iter()
        .for_each(|table| machine.define_builtins(Origin::System, table));
    LIBRARY
        .iter()
        .for_each(|table| machine.define_builtins(Origin::Library, table));
    for &(name, arity, builtin) in LIBRARY.iter().copied().flatten() {
        if USED_BY_LIBRARY.contains(&name) {
            machine.define_builtins(Origin::System, &[(&format!("${name}"), arity, builtin)]);
        }
    }
}
