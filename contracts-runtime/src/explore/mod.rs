//! The explorer: random calls, with the contracts as their oracle.
//!
//! A [`search`] or a [`fuzz`]er makes up each [`run`]. For one that fails, [`shrink`] finds a
//! simpler one, which is written as a [`program`].

mod callee;
mod failure;
mod fuzz;
mod generate;
mod program;
mod progress;
mod run;
mod search;
mod shrink;
mod value;

use std::fmt;

use arbitrary::Unstructured;

use crate::contract::nesting::take_unchecked;
use crate::settings::{ConfigError, ENABLED, from_env};
pub use failure::Failure;
use progress::Budget;
use run::{Calls, Script};
use search::Search;

/// What `explore!` names in `__private`.
pub mod private {
    pub use super::callee::{calling, function, place, receiver, returned};
    pub use super::program::StepText;
    pub use super::run::Run;
    pub use contracts_macros::explore;

    /// From the parts of an `explore!`.
    pub fn explorer(
        start: &'static [&'static str],
        steps: &'static [StepText],
        body: impl Fn(&mut Run<'_>) + 'static,
    ) -> super::Explorer {
        let body = Box::new(body);
        super::Explorer {
            script: super::Script { start, steps, body },
            seed: None,
            calls: None,
        }
    }
}

/// Makes an [`Explorer`] from the statements that start a run, and the steps that may follow.
///
/// ```
/// # use contracts_runtime::{explore, requires};
/// #[requires(at < items.len())]
/// fn take(items: &mut Vec<String>, at: usize) -> String {
///     items.remove(at)
/// }
///
/// explore! {
///     let mut items = Vec::new();
///     (item: String) => items.push(item),
///     (at in 0..=items.len()) => take(&mut items, at),
///     () => assert!(items.len() <= items.capacity()),
/// }
/// .calls(1000)
/// .run();
/// ```
///
/// | A value | Is |
/// |---|---|
/// | `name: Type` | any value of a type that is [`Arbitrary`](arbitrary::Arbitrary) and `Debug`, often one that the run has used before |
/// | `name in a..b`, `name in a..=b` | an integer or `char` in that range, which may read the state and earlier values; while it is empty, the step is passed over |
///
/// Variables from outside are moved in, as by a `move` closure, and cannot be changed.
///
/// # Refused calls
///
/// If the precondition of a function that the step itself calls fails, the step ends there and the
/// run goes on. Any other violation or panic on this thread is a failure, whatever the response to
/// violations is set to.
///
/// A step itself calls the functions and methods that it names, also inside `assert!`, `assert_eq!`,
/// `assert_ne!` and `vec!`, and the operators outside any call's arguments. It does not call what it
/// reaches through a function pointer, another macro or a future: guard such a call with an `if`.
///
/// A step may replace the state by value, as in `list = push(list, n)`; for a method that takes
/// `self`, write `list = List::push(list, n)`. A refusal then ends the run, as the state is gone.
#[macro_export]
macro_rules! explore {
    ($($script:tt)*) => {
        $crate::__private::explore::explore! { $crate $($script)* }
    };
}

/// Searches for a run that breaks a contract. [`explore!`](crate::explore!) makes one.
///
/// It needs panics to unwind.
#[must_use = "nothing is explored until `run` is called"]
pub struct Explorer {
    script: Script,
    seed: Option<u64>,
    calls: Option<u64>,
}

impl Explorer {
    /// Makes the same calls each time, given the same steps and version of this crate. Otherwise
    /// the seed is random. `CONTRACTS_SEED` overrides it.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Ends the search after this many calls in all runs, refused ones included. `CONTRACTS_CALLS`
    /// overrides it.
    ///
    /// Otherwise it ends after a second, or at 100,000 calls with debug assertions and 2,000,000
    /// without. The longest runs have about a thirtieth of the calls, up to 262,144.
    pub fn calls(mut self, calls: u64) -> Self {
        self.calls = Some(calls);
        self
    }

    /// The first failure, if there is one. Unlike [`run`](Self::run), this does not ask whether
    /// anything was tested.
    #[must_use]
    pub fn find(&self) -> Option<Failure> {
        self.search(&mut vec![false; self.script.steps.len()])
    }

    /// Searches, as a test does.
    ///
    /// # Panics
    ///
    /// With the failure. Also if no call of some step got past its ranges and preconditions, or if
    /// checks are compiled out, or switched off or sampled for a function that the steps reach first.
    #[track_caller]
    pub fn run(&self) {
        let mut was_admitted = vec![false; self.script.steps.len()];
        judge(|| self.search(&mut was_admitted));
        let steps = self.script.steps.iter().zip(was_admitted);
        let idle: Vec<_> = steps.filter(|it| !it.1).map(|it| it.0.call).collect();
        assert!(
            idle.is_empty(),
            "no call of `{}` was admitted, so that step tested nothing: draw its values from a \
             range that meets its precondition, add a step that leads there, or allow more calls",
            idle.join("`, nor of `"),
        );
    }

    /// Makes the one run that these bytes stand for, as a fuzz target does.
    ///
    /// # Panics
    ///
    /// With the failure, or if checks are off.
    #[track_caller]
    pub fn run_bytes(&self, bytes: &[u8]) {
        let mut input = fuzz::Input {
            bytes: Unstructured::new(bytes),
            steps: self.script.steps.len(),
        };
        judge(|| {
            let run = self.script.run(Calls::New(&mut input), false);
            Some(Failure::new(&self.script, run.made, run.fault?, None))
        });
    }

    fn search(&self, was_admitted: &mut [bool]) -> Option<Failure> {
        if !cfg!(panic = "unwind") {
            panic!("the explorer needs panics to unwind, to stop a call whose precondition fails");
        }
        let seed = number("CONTRACTS_SEED").or(self.seed);
        let seed = seed.unwrap_or_else(|| fastrand::u32(..).into());
        let budget = Budget::new(number("CONTRACTS_CALLS").or(self.calls));
        let mut search = Search::new(seed, self.script.steps.len(), budget);
        while !search.budget.is_spent() {
            search.begin_run();
            let run = self.script.run(Calls::New(&mut search), false);
            if run.begun == 0 {
                search.budget.spend();
            }
            if let Some(fault) = run.fault {
                let found = Some((seed, search.budget.spent));
                drop(search);
                return Some(Failure::new(&self.script, run.made, fault, found));
            }
            for call in run.made.iter().filter(|it| !it.is_refused) {
                was_admitted[call.step] = true;
            }
        }
        None
    }
}

/// Checks that are off come first: with no precondition to stop it, any call may panic.
#[track_caller]
fn judge(find: impl FnOnce() -> Option<Failure>) {
    if !ENABLED {
        panic!(
            "checks are off, by the feature `off` or `release-off`: there is nothing to explore"
        );
    }
    take_unchecked();
    let failure = find();
    if let Some(function) = take_unchecked() {
        panic!(
            "checks are off for calls of `{function}`, by `CONTRACTS_CHECKS` or `set_checks`: \
             the explorer needs each one checked"
        );
    }
    if let Some(failure) = failure {
        panic!("{failure}");
    }
}

fn number(variable: &'static str) -> Option<u64> {
    from_env(variable, |text| {
        let number = text.replace('_', "").parse();
        number.map_err(|_| ConfigError::new(variable, text, "a whole number"))
    })
}

impl fmt::Debug for Explorer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Explorer");
        fields.field("seed", &self.seed).field("calls", &self.calls);
        fields.finish_non_exhaustive()
    }
}
