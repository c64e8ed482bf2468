//! The `profile` feature: what each contract has cost, and which were never put to the test.

mod at_exit;
mod declared;
mod table;

use std::collections::BTreeMap;
use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

pub use declared::{Declared, Premise};

use crate::settings::ENABLED;

/// What contracts have cost so far, on all threads. Its [`Display`](std::fmt::Display) form is a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// Each function whose contract has run, costliest first.
    pub contracts: Vec<ContractProfile>,
    /// The functions and invariants that were never checked.
    pub never_ran: Vec<Untested>,
    /// In the others, each `calls` of a case, and each left side of a `->`, that never held.
    pub never_held: Vec<Untested>,
}

/// What the checks around one function have cost, with those of its invariants.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ContractProfile {
    /// The function's path as a report prints it, or a type's for `check_invariant`.
    pub function: String,
    /// Entry and exit each count, and so does each invariant.
    pub checks: u64,
    /// In its conditions, and in whatever those call. Reading the clock adds a little to each check.
    pub time: Duration,
    /// How many of the checks failed.
    pub violations: u64,
    /// Why its rules had to run at every element of a tracked collection, costliest first.
    pub rechecks: Vec<Recheck>,
}

/// The full rechecks that had one cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recheck {
    /// In words, with the file and line if it was a write.
    pub cause: String,
    /// How many there were.
    pub count: u64,
    /// How many elements they visited in all.
    pub elements: u64,
}

/// Part of a contract that no call has put to the test.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Untested {
    /// The file in which it is written.
    pub file: String,
    /// Its line, counted from 1.
    pub line: u32,
    /// The function's name, or the source of the condition.
    pub text: String,
}

/// Tells which contracts are slow, and which your tests never reached. It needs the feature `profile`.
///
/// With `CONTRACTS_PROFILE=1`, a program that has checked anything prints this on standard error
/// when it exits. The contracts of a `const fn` are not in it.
///
/// ```
/// use contracts_runtime::{profile, requires};
///
/// #[requires(items.is_sorted())]
/// fn search(items: &[u32]) {}
///
/// search(&[1, 2, 3]);
/// let profile = profile();
/// assert!(profile.contracts[0].function.ends_with("search"));
/// println!("{profile}");
/// ```
#[must_use]
pub fn profile() -> Profile {
    let mut rows = BTreeMap::<String, ContractProfile>::new();
    let mut never_ran = Vec::new();
    for declared in inventory::iter::<Declared>.into_iter().filter(|_| ENABLED) {
        never_ran
            .extend((!declared.contract.state.has_run.get()).then(|| declared.place.untested()));
        for (function, usage) in declared.contract.usage_by_path() {
            let row = rows.entry(function).or_default();
            row.checks += usage.checks.load(Relaxed);
            row.time += Duration::from_nanos(usage.nanoseconds.load(Relaxed));
            row.violations += usage.violations.load(Relaxed);
            let rechecks = usage
                .rechecks
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            for &(cause, count, elements) in &*rechecks {
                row.add(Recheck {
                    cause: cause.to_string(),
                    count,
                    elements,
                });
            }
        }
    }
    let name = |(function, row)| ContractProfile { function, ..row };
    let mut contracts: Vec<_> = rows.into_iter().map(name).collect();
    contracts.sort_by_key(|row| std::cmp::Reverse(row.time));
    never_ran.sort();
    Profile {
        contracts,
        never_ran,
        never_held: never_held(),
    }
}

/// A condition that is checked on entry and on exit has a [`Premise`] for each.
fn never_held() -> Vec<Untested> {
    let mut has_held = BTreeMap::<_, bool>::new();
    let premises = inventory::iter::<&Premise>.into_iter();
    for premise in premises.filter(|it| it.contract.state.has_run.get()) {
        *has_held.entry(premise.place.untested()).or_default() |= premise.has_held.get();
    }
    has_held.retain(|_, has_held| !*has_held);
    has_held.into_keys().collect()
}

impl ContractProfile {
    fn add(&mut self, new: Recheck) {
        match self.rechecks.iter_mut().find(|it| it.cause == new.cause) {
            Some(it) => {
                (it.count, it.elements) = (it.count + new.count, it.elements + new.elements)
            }
            None => self.rechecks.push(new),
        }
        self.rechecks
            .sort_by_key(|it| std::cmp::Reverse(it.elements));
    }
}

impl declared::Place {
    fn untested(&self) -> Untested {
        let mut parts = self.0.splitn(3, '\x1f');
        let mut next = || parts.next().unwrap_or_default().to_owned();
        Untested {
            file: next(),
            line: next().parse().unwrap_or_default(),
            text: next(),
        }
    }
}
