//! What happens to a violation: a panic, a warning, a record or the user's handler.

use std::cell::Cell;
use std::str::FromStr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, thread};

use once_cell::sync::Lazy;

use super::capture;
use super::violation::Violation;
use super::warning::{IN_LOGGER, can_tell, tell, unless_inside};
use crate::settings::{ConfigError, from_env};

/// What happens when a contract is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnViolation {
    /// Panic, with the report as a `String` payload. On a thread that is already
    /// unwinding, where a second panic would abort the process, warn instead.
    Panic,
    /// Report through `log` if a logger takes it, else on standard error, and carry on. Where there
    /// is neither, as on `wasm32-unknown-unknown`, this is `Record`.
    ///
    /// A contract's first three are shown, and then its tenth, its hundredth and so on.
    Warn,
    /// Keep the violation for [`take_violations`] and carry on.
    Record,
}

impl Default for OnViolation {
    /// `Warn` with the `warn` feature, else `Panic`.
    fn default() -> Self {
        if cfg!(feature = "warn") {
            OnViolation::Warn
        } else {
            OnViolation::Panic
        }
    }
}

impl FromStr for OnViolation {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        match text.to_ascii_lowercase().as_str() {
            "panic" => Ok(OnViolation::Panic),
            "warn" => Ok(OnViolation::Warn),
            "record" => Ok(OnViolation::Record),
            _ => Err(ConfigError::new(
                "the response to a violation",
                text,
                "panic, warn or record",
            )),
        }
    }
}

#[derive(Clone)]
struct Response {
    action: OnViolation,
    handler: Option<Arc<Handler>>,
}

type Handler = dyn Fn(&Violation) + Send + Sync;

/// Past this many waiting records, violations are warnings, so that memory stays bounded.
const RECORD_LIMIT: usize = 100_000;

static RESPONSE: Lazy<Mutex<Response>> = Lazy::new(|| {
    Mutex::new(Response {
        action: from_env("CONTRACTS_ON_VIOLATION", str::parse).unwrap_or_default(),
        handler: None,
    })
});
static RECORDED: Mutex<Vec<Violation>> = Mutex::new(Vec::new());

thread_local! {
    static IN_HANDLER: Cell<bool> = const { Cell::new(false) };
}

/// Chooses what happens on a violation, for all threads, and removes any handler.
///
/// This overrides `CONTRACTS_ON_VIOLATION` and the `warn` feature.
pub fn set_on_violation(action: OnViolation) {
    let handler = None;
    // Dropped outside the lock: what a handler owns may have contracts on its `Drop`.
    let _previous = mem::replace(&mut *lock(&RESPONSE), Response { action, handler });
}

/// Gives every violation to `handler`, on the thread where it happened.
///
/// The program carries on when the handler returns; a handler that should stop it panics or
/// exits. A violation inside the handler itself is dealt with as if there were no handler.
///
/// ```
/// contracts_runtime::set_violation_handler(|violation| {
///     eprintln!("{} broke its {} condition", violation.function, violation.kind);
/// });
/// ```
pub fn set_violation_handler(handler: impl Fn(&Violation) + Send + Sync + 'static) {
    let _previous = lock(&RESPONSE).handler.replace(Arc::new(handler));
}

/// Removes and returns what [`OnViolation::Record`] has kept from all threads, oldest first.
///
/// While 100,000 violations are waiting to be taken, further ones are reported as warnings.
pub fn take_violations() -> Vec<Violation> {
    mem::take(&mut lock(&RECORDED))
}

/// Says more about the panic that is unwinding, in the way of a warning.
pub(crate) fn add_to_panic(note: impl FnOnce() -> String) {
    if !capture::is_stopping() {
        tell(&note());
    }
}

/// Whether a violation on this thread would now be a warning, and nothing else.
pub(crate) fn would_warn() -> bool {
    if capture::is_active() {
        return false;
    }
    let (action, has_handler) = {
        let response = lock(&RESPONSE);
        (response.action, response.handler.is_some())
    };
    (!has_handler || IN_HANDLER.get()) && effective(action) == OnViolation::Warn
}

/// What can be done here and now, where this action has been chosen.
fn effective(action: OnViolation) -> OnViolation {
    match action {
        OnViolation::Panic if !is_unwinding() => OnViolation::Panic,
        OnViolation::Panic | OnViolation::Warn if can_tell() => OnViolation::Warn,
        _ if lock(&RECORDED).len() < RECORD_LIMIT => OnViolation::Record,
        _ => OnViolation::Warn,
    }
}

/// Acts on a violation. Where that means a panic, returns the payload for the wrapper to throw.
/// `count` is for a warning that stands for others too.
pub(crate) fn respond(violation: Violation, count: Option<u64>) -> Option<String> {
    let violation = capture::offer(violation)?;
    let Response { action, handler } = lock(&RESPONSE).clone();
    let handled = handler.and_then(|handler| unless_inside(&IN_HANDLER, || handler(&violation)));
    if handled.is_some() {
        return None;
    }
    match (effective(action), count) {
        (OnViolation::Panic, _) => return Some(violation.to_string()),
        (OnViolation::Record, _) => lock(&RECORDED).push(violation),
        (OnViolation::Warn, None) => tell(&violation),
        (OnViolation::Warn, Some(count)) => {
            let next = 10_u64.saturating_pow(count.ilog10() + 1);
            tell(&format_args!(
                "{violation}\n  {count} of these so far; the next report comes at {next}"
            ));
        }
    }
    None
}

/// Where panics do not unwind, as on wasm, a thread that has been through one is panicking for ever.
fn is_unwinding() -> bool {
    cfg!(panic = "unwind") && thread::panicking()
}

/// Ends the handler, the logger and the capture, for a panic that will not unwind through them.
pub(crate) fn forget_all() {
    IN_HANDLER.set(false);
    IN_LOGGER.set(false);
    capture::swap(None);
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
