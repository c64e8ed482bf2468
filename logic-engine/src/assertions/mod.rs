//! Assertions on predicates, and their cached checking.
//!
//! - [`source`] reads the directives, and [`link`] collects them while a program loads.
//! - [`types`] compiles regtypes into states of the [`automaton`].
//! - [`wrapper`] groups a predicate's assertions into what the machine runs on entry and exit.
//! - [`check`] runs the automaton over a term, and holds the cache.
//! - [`violation`] throws, prints or records.
//!
//! A call goes from `machine::wrappers` to `wrapper::quick`, which ends most of them, then to
//! `wrapper::run` and `check::walk`.

pub(crate) mod automaton;
mod builtins;
mod check;
mod engine;
mod link;
mod settings;
mod source;
mod terms;
mod types;
mod violation;
mod wrapper;

use std::rc::Rc;

use contracts_runtime::Violation;

pub(crate) use builtins::BUILTINS;
pub(crate) use link::{
    attach, declare, expand, forget_file, link, link_ready, note_clause, register_type,
    switch_predicate,
};
pub use settings::{OnViolation, Settings};
pub(crate) use violation::{raise, report_of};
pub(crate) use wrapper::{Contract, check_calls, check_success, makes_redundant};

use crate::machine::{Machine, Outcome};
use crate::term::Cell;
use automaton::{Automaton, StateId};

/// Prolog definitions of the built-in properties, which a program may replace.
pub(crate) const PRELUDE: &str = include_str!("prelude.pl");

/// All that one engine knows about assertions.
#[repr(C)]
pub(crate) struct Checks {
    pub(crate) cache: check::Cache,
    /// While a property runs, what it calls is not checked.
    in_property: bool,
    /// Whether the cache trusts marks and no property is running, in one test.
    may_glance: bool,
    /// Whether, besides, a violation would throw, so that no exit check runs after a failed one.
    may_merge_exits: bool,
    decisions: wrapper::Decisions,
    /// Shared with the checks that are under way.
    automaton: Rc<Automaton>,
    search: check::Search,
    pub(crate) settings: Settings,
    program: link::Program,
    errors: violation::ErrorSet,
    last_thrown: Option<Violation>,
}

impl Default for Checks {
    fn default() -> Self {
        let settings = Settings::default();
        let mut checks = Self {
            cache: check::Cache::new(&settings.cache),
            may_glance: false,
            may_merge_exits: false,
            in_property: false,

            decisions: Default::default(),
            automaton: Rc::default(),
            search: Default::default(),
            settings,
            program: Default::default(),
            errors: Default::default(),
            last_thrown: None,
        };
        checks.set_in_property(false);
        checks
    }
}

impl Checks {
    /// The fields that a wrapper's quick path uses come first, and take this much.
    pub(crate) const HOT_BYTES: usize = std::mem::offset_of!(Self, search);

    /// Brings the flags that depend on it up to date, and returns what it was.
    fn set_in_property(&mut self, in_property: bool) -> bool {
        self.may_glance = self.cache.trusts_marks && !in_property;
        self.may_merge_exits = self.may_glance && self.settings.on_violation == OnViolation::Throw;
        std::mem::replace(&mut self.in_property, in_property)
    }

    /// To add states from Rust.
    pub(crate) fn automaton_mut(&mut self) -> &mut Automaton {
        Rc::make_mut(&mut self.automaton)
    }
}

/// Changes the settings at any time. A change of cache empties it, and restarts the statistics.
pub(crate) fn configure(machine: &mut Machine, settings: Settings) {
    let old = std::mem::replace(&mut machine.checks.settings, settings);
    if old.cache != settings.cache {
        machine
            .checks
            .cache
            .reset(&mut machine.heap, &settings.cache);
    }
    machine.checks.set_in_property(machine.checks.in_property);
    if old.checks != settings.checks {
        link::install_all(machine);
    }
}

/// Whether a term is in a state.
pub(crate) fn holds(machine: &mut Machine, term: Cell, state: StateId) -> Outcome {
    if !machine.checks.automaton.is_sealed() {
        Rc::make_mut(&mut machine.checks.automaton).seal(&mut machine.atoms);
    }
    check::decide(machine, machine.heap.deref(term), state)
}
