//! What runs when a predicate with assertions is entered or left.
//!
//! A call goes from `machine::wrappers` to [`quick`], which ends most of them, then to [`run`],
//! which decides a type by [`walk`] and any other property by [`property`]. What fails is put into
//! words by [`report`] and [`explain`], and [`violation`] throws, prints or records it.

mod explain;
mod glance;
mod property;
mod quick;
mod report;
mod run;
mod settings;
mod status;
mod verdicts;
mod violation;
mod walk;

use std::rc::Rc;

use contracts_runtime::Violation;
use hashbrown::HashMap;

#[cfg(feature = "cli")]
pub(crate) use property::{prove, unifies};
pub(super) use quick::{check_calls, check_success, makes_redundant};
pub(super) use run::check_end;
pub use settings::{OnViolation, Settings};
pub(super) use status::is_watched;
pub(crate) use violation::{indicator, raise, report_of};

use super::{Machine, Outcome};
use crate::automaton::{Automaton, StateId};
use crate::cache::Cache;
use crate::code::PredId;
use crate::term::Cell;
use crate::wrapper::Decisions;

/// A contract written in Rust, on a predicate that may be written in Prolog.
pub(crate) trait Contract {
    /// Checks a call. If its solutions are to be checked too, gives a term to keep until then.
    fn calls(&self, machine: &mut Machine, args: &[Cell]) -> Outcome<Option<Cell>>;

    /// Checks one solution.
    fn success(&self, machine: &mut Machine, args: &[Cell], kept: Cell) -> Outcome<()>;
}

/// All that one engine needs to check assertions.
#[repr(C)]
pub(crate) struct Checks {
    pub(crate) cache: Cache,
    /// While a property runs, what it calls is not checked.
    in_property: bool,
    /// Whether the cache trusts marks and no property is running, in one test.
    may_glance: bool,
    /// Whether, besides, a violation would throw, so that no exit check runs after a failed one.
    may_merge_exits: bool,
    /// Shared with the checks that are under way.
    pub(crate) automaton: Rc<Automaton>,
    pub(crate) decisions: Decisions,
    search: walk::Search,
    pub(crate) settings: Settings,
    /// Each predicate's only grow, so a wrapper knows its own by their number.
    pub(crate) contracts: HashMap<PredId, Vec<Rc<dyn Contract>>>,
    pub(crate) errors: violation::ErrorSet,
    last_thrown: Option<Violation>,
}

impl Default for Checks {
    fn default() -> Self {
        let settings = Settings::default();
        let mut checks = Self {
            cache: Cache::new(&settings.cache),
            may_glance: false,
            may_merge_exits: false,
            in_property: false,

            decisions: Default::default(),
            automaton: Rc::default(),
            search: Default::default(),
            settings,
            contracts: Default::default(),
            errors: Default::default(),
            last_thrown: None,
        };
        checks.set_in_property(false);
        checks
    }
}

impl Checks {
    /// The fields that a wrapper's quick path uses come first, and take this much.
    pub(crate) const HOT_BYTES: usize =
        std::mem::offset_of!(Self, decisions.runs) + size_of::<Vec<()>>();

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

/// Takes new settings, and leaves it to the caller to switch the wrappers. A change of cache empties it, and restarts the statistics.
pub(crate) fn apply_settings(machine: &mut Machine, settings: Settings) {
    let old = std::mem::replace(&mut machine.checks.settings, settings);
    if old.cache != settings.cache {
        machine
            .checks
            .cache
            .reset(&mut machine.heap, &settings.cache);
    }
    if (old.on_violation, old.cache.audit) != (settings.on_violation, settings.cache.audit) {
        machine.database.end_proofs();
    }
    machine.database.want_proofs(settings.proves());
    machine.checks.set_in_property(machine.checks.in_property);
}

/// Whether a term is in a state.
pub(crate) fn holds(machine: &mut Machine, term: Cell, state: StateId) -> Outcome {
    if !machine.checks.automaton.is_sealed() {
        Rc::make_mut(&mut machine.checks.automaton).seal(&mut machine.atoms);
    }
    walk::decide(machine, machine.heap.deref(term), state)
}
