//! The predicates written in Rust, a file for each family.
//!
//! To add one, write a [`Builtin`] and list it in a table of its family.

mod arithmetic;
mod control;
mod database;
mod order;
mod statistics;
mod terms;
mod types;

pub(crate) use statistics::Clocks;

use crate::machine::{Builtin, Machine, Origin};

/// Names, arities and definitions.
type Table = &'static [(&'static str, usize, Builtin)];

/// Run in place by compiled code. Programs cannot redefine them.
const INLINE: &[Table] = &[control::INLINE, order::INLINE, terms::INLINE];

/// Programs cannot redefine these.
const SYSTEM: &[Table] = &[
    arithmetic::SYSTEM,
    control::SYSTEM,
    database::SYSTEM,
    order::SYSTEM,
    terms::SYSTEM,
    types::SYSTEM,
];

/// A program's own definition replaces these.
const LIBRARY: &[Table] = &[
    arithmetic::LIBRARY,
    control::LIBRARY,
    database::LIBRARY,
    order::LIBRARY,
    statistics::LIBRARY,
    terms::LIBRARY,
    types::LIBRARY,
];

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
}
