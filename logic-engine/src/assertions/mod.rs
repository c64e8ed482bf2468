//! From assertion directives to wrappers.
//!
//! - [`source`] reads the directives, and [`mod@link`] collects them while a program loads.
//! - [`types`] compiles regtypes into states of the automaton.
//! - [`planner`] groups a predicate's assertions into one wrapper, which [`mod@expand`] prints.

mod expand;
mod link;
mod planner;
mod source;
mod types;

pub(crate) use link::{
    attach, configure, count_proved, declare, expand, forget_file, link, link_ready, note_clause,
    note_import, register_type, switch_predicate,
};

#[cfg(feature = "cli")]
pub(crate) use {
    link::{allow_unknown_properties, unit_tests},
    source::UnitTest,
};
