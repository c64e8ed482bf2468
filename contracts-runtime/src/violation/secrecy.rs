//! Whether reports may show values: `CONTRACTS_VALUES`, [`hide_values`] and `#[redact]`.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::evaluation::{self, State};
use crate::settings::{ConfigError, from_env};

const SHOW: u8 = 0;
const HIDE: u8 = 1;
const UNREAD: u8 = 2;

static SETTING: AtomicU8 = AtomicU8::new(UNREAD);

/// Keeps every value out of reports, or lets them in again, for all threads.
///
/// A [`Violation`](crate::Violation) then has the source of what failed and nothing else, so
/// handlers see no value either. This overrides `CONTRACTS_VALUES`, but never `#[redact]`.
pub fn hide_values(hide: bool) {
    SETTING.store(if hide { HIDE } else { SHOW }, Relaxed);
}

/// Whether a report made now must do without values. A contract that is broken inside a condition
/// on a secret may well have been given that secret.
pub fn values_hidden() -> bool {
    if SETTING.load(Relaxed) == UNREAD {
        let setting = from_env("CONTRACTS_VALUES", parse).unwrap_or(SHOW);
        let _ = SETTING.compare_exchange(UNREAD, setting, Relaxed, Relaxed);
    }
    SETTING.load(Relaxed) == HIDE || evaluation::any(State::is_secret)
}

fn parse(text: &str) -> Result<u8, ConfigError> {
    match text.to_ascii_lowercase().as_str() {
        "show" => Ok(SHOW),
        "hide" => Ok(HIDE),
        _ => Err(ConfigError::new("values", text, "show or hide")),
    }
}
