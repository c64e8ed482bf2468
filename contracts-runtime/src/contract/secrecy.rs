//! Whether reports may show values: `CONTRACTS_VALUES`, [`hide_values`] and `#[redact]`.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::evaluation;
use crate::settings::ConfigError;

const SHOW: usize = 0;
const HIDE: usize = 1;
const UNREAD: usize = 2;

static SETTING: AtomicUsize = AtomicUsize::new(UNREAD);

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
    #[cfg(not(contracts_no_std))]
    if SETTING.load(Relaxed) == UNREAD {
        let setting = crate::settings::from_env("CONTRACTS_VALUES", parse).unwrap_or(SHOW);
        let _ = SETTING.compare_exchange(UNREAD, setting, Relaxed, Relaxed);
    }
    SETTING.load(Relaxed) == HIDE || evaluation::is_inside_secret()
}

fn parse(text: &str) -> Result<usize, ConfigError> {
    match text.to_ascii_lowercase().as_str() {
        "show" => Ok(SHOW),
        "hide" => Ok(HIDE),
        _ => Err(ConfigError::new("values", text, "show or hide")),
    }
}
