//! The run-time switch: `CONTRACTS_CHECKS` and [`set_checks`].

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::append_list::AppendList;
use super::cold::cold_fn;
use super::filter::{Filter, Names, Period};
use super::identity::{Identity, Type};
use crate::settings::{ConfigError, from_env};

/// In place of a period. That of a filter is cut down to below these.
const UNKNOWN: Period = Period::MAX;
const BY_OWNER: Period = UNKNOWN - 1;

/// What the filter says of one contract, so that asking costs one load.
pub(super) struct Switch {
    period: AtomicU32,
    /// The method of a trait has one `static`, whatever its `Self` is.
    by_owner: AppendList<(&'static Type, AtomicU32)>,
}

struct Switches {
    /// `None` until the environment has been read.
    filter: Option<Filter>,
    /// Where its answers are kept.
    answers: Vec<&'static AtomicU32>,
}

fn switches() -> MutexGuard<'static, Switches> {
    static SWITCHES: Mutex<Switches> = Mutex::new(Switches {
        filter: None,
        answers: Vec::new(),
    });
    SWITCHES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Switches contracts on or off, or samples them, for all threads. It overrides `CONTRACTS_CHECKS`,
/// which has the same syntax.
///
/// `checks` is a comma-separated list.
///
/// | Entry | Means |
/// |---|---|
/// | `on`, `off`, `1/N` | the default: check every call, none, or about one in N, chosen at random |
/// | `PATH=on`, `PATH=off`, `PATH=1/N` | the same for that path |
/// | `PATH` | `PATH=on` |
///
/// A path starts with the crate's name. It is that of a function or a type, as a report prints it,
/// or of a module, which covers the contracts written in it and in those inside it. A function's
/// entry goes before its type's, that before a module's, and a longer module's before a shorter's.
///
/// Without a default, the rest is off if some path is `on`, and on otherwise. A path that matches
/// nothing is not an error, so a misspelt one on its own turns every check off. Contracts that the
/// `off` feature has compiled out stay out.
///
/// ```
/// contracts_runtime::set_checks("app::Book=1/100,app::Book::cancel=off")?;
/// # Ok::<(), contracts_runtime::ConfigError>(())
/// ```
///
/// # Errors
///
/// Names the first entry that is none of these, and changes nothing.
pub fn set_checks(checks: &str) -> Result<(), ConfigError> {
    let filter = Filter::parse(checks)?;
    let mut switches = switches();
    switches.filter = Some(filter);
    for answer in switches.answers.drain(..) {
        answer.store(UNKNOWN, Relaxed);
    }
    Ok(())
}

impl Switch {
    pub const fn new() -> Self {
        Switch {
            period: AtomicU32::new(UNKNOWN),
            by_owner: AppendList::new(),
        }
    }

    /// Whether to check this call. If it is not to `SAMPLE`, whether to check any.
    #[inline]
    pub fn is_on<const SAMPLE: bool>(
        &'static self,
        identity: &Identity,
        owner: &'static Type,
    ) -> bool {
        let period = self.period.load(Relaxed);
        period == 1 || {
            cold_path();
            period != 0 && decide(self, identity, owner, SAMPLE)
        }
    }

    /// Answers are stored under the lock, so that none can outlive the filter that gave it.
    #[cold]
    #[inline(never)]
    fn ask_filter(&'static self, identity: &Identity, owner: &'static Type) -> Period {
        let Switches { filter, answers } = &mut *switches();
        let read = || from_env("CONTRACTS_CHECKS", Filter::parse).unwrap_or(Filter::ALL);
        let filter = filter.get_or_insert_with(read);
        let names = Names {
            module: identity.module,
            owner: identity.owner(owner),
            function: &identity.path(owner),
        };
        let period = filter.period_of(&names).min(BY_OWNER - 1);
        let mut keep = |answer: &'static AtomicU32, period| {
            if answer.swap(period, Relaxed) == UNKNOWN {
                answers.push(answer);
            }
        };
        if names.owner.is_some() && filter.has_paths() {
            let new = || (owner, AtomicU32::new(UNKNOWN));
            keep(
                &self.by_owner.find_or_push(|it| ptr::eq(it.0, owner), new).1,
                period,
            );
            keep(&self.period, BY_OWNER);
        } else {
            keep(&self.period, period);
        }
        period
    }
}

#[cold]
#[inline]
fn cold_path() {}

cold_fn! {
    fn decide(switch: &'static Switch, identity: &Identity, owner: &'static Type, sample: bool) -> bool {
        let mut period = switch.period.load(Relaxed);
        if period == BY_OWNER {
            let known = switch.by_owner.iter().find(|it| ptr::eq(it.0, owner));
            period = known.map_or(UNKNOWN, |it| it.1.load(Relaxed));
        }
        match period {
            0 | 1 => period == 1,
            _ => decide_slowly(switch, identity, owner, sample, period),
        }
    }
}

cold_fn! {
    /// Apart from [`decide`], so that a call that is switched off saves no registers.
    fn decide_slowly(switch: &'static Switch, identity: &Identity, owner: &'static Type, sample: bool, period: Period) -> bool {
        match if period == UNKNOWN { switch.ask_filter(identity, owner) } else { period } {
            0 => false,
            period => !sample || draw(period),
        }
    }
}

/// True once in so many times. Counting would keep missing a fault that recurs in step with it.
fn draw(period: Period) -> bool {
    thread_local!(static STATE: Cell<u64> = const { Cell::new(0) });
    let state = match STATE.get() {
        0 => RandomState::new().hash_one(()),
        state => state,
    };
    // Knuth's 64-bit linear congruential generator, whose high bits are good.
    STATE.set(
        state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1),
    );
    (state >> 32) * u64::from(period) < 1 << 32
}
