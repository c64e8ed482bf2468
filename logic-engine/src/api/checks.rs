//! What Rust programs see of assertions.

use contracts_runtime::{Stats, Violation};

use super::Engine;
use crate::assertions::{configure, count_proved, expand, switch_predicate};
use crate::database::{Module, Name};
use crate::machine::checks::Settings;
use crate::term::Functor;

impl Engine {
    /// How assertions are checked.
    pub fn settings(&self) -> Settings {
        self.machine.checks.settings
    }

    /// Changes how assertions are checked, before or after a program is loaded. A change of cache
    /// empties it and restarts the statistics.
    ///
    /// ```
    /// use logic_engine::{Engine, OnViolation};
    ///
    /// let mut engine = Engine::new();
    /// let mut settings = engine.settings();
    /// settings.checks = true;
    /// settings.on_violation = OnViolation::Record;
    /// engine.configure(settings);
    ///
    /// engine.consult_str(":- pred age(_, Years) => int(Years).  age(ann, unknown).")?;
    /// assert!(engine.once("age(ann, _)")?.is_some());
    /// assert_eq!(engine.take_violations()[0].function, "age/2");
    /// # Ok::<(), logic_engine::Error>(())
    /// ```
    pub fn configure(&mut self, settings: Settings) {
        configure(&mut self.machine, settings);
        self.machine.restart_proofs();
    }

    /// Switches the checks of one predicate on or off, or with `None` lets them follow
    /// [`Settings::checks`]. Returns `false` if the predicate has no assertions.
    pub fn set_checks(&mut self, name: &str, arity: usize, checks: Option<bool>) -> bool {
        arity <= Functor::MAX_ARITY && {
            let predicate = Name::new(Module::USER, self.machine.functor(name, arity));
            let has_assertions = switch_predicate(&mut self.machine, predicate, checks);
            self.machine.restart_proofs();
            has_assertions
        }
    }

    /// The work that regtype checks have done. Only structures count as nodes.
    pub fn stats(&self) -> Stats {
        self.machine.checks.cache.stats()
    }

    /// How many literals of the wrappers are proved, at one call of the program or more. They are
    /// those that [`Self::expand`] marks.
    pub fn proved_literals(&self) -> usize {
        count_proved(&self.machine).0
    }

    /// Starts the counts of [`Self::stats`] again from zero.
    pub fn reset_stats(&mut self) {
        self.machine.checks.cache.reset_stats();
    }

    /// How many violations are in the error set, which holds the reports of the first 10,000.
    pub fn violation_count(&self) -> u64 {
        self.machine.checks.errors.count
    }

    /// Empties the error set that [`OnViolation::Record`](crate::OnViolation::Record) fills.
    pub fn take_violations(&mut self) -> Vec<Violation> {
        std::mem::take(&mut self.machine.checks.errors).violations
    }

    /// The wrappers of the loaded program, as clauses in the paper's notation, with a comment on
    /// each literal that is proved.
    pub fn expand(&self) -> String {
        expand(&self.machine)
    }
}
