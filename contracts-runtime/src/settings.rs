//! Settings given as text, in environment variables or through `FromStr`.

use alloc::string::String;
use core::fmt;

/// Whether contracts are compiled in.
pub const ENABLED: bool = !cfg!(any(
    feature = "off",
    all(feature = "release-off", not(debug_assertions))
));

/// A setting was given a value that it cannot take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    setting: &'static str,
    value: String,
    expected: &'static str,
}

impl ConfigError {
    pub(crate) fn new(setting: &'static str, value: &str, expected: &'static str) -> Self {
        Self {
            setting,
            value: value.into(),
            expected,
        }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            setting,
            value,
            expected,
        } = self;
        write!(f, "bad value {value:?} for {setting}: expected {expected}")
    }
}

impl core::error::Error for ConfigError {}

/// Reads the environment variable `name`; an empty one counts as unset.
///
/// A bad value is named on standard error and ignored: the first check may run anywhere, a
/// destructor included, which is no place to stop a program.
#[cfg(not(contracts_no_std))]
pub(crate) fn from_env<T>(
    name: &'static str,
    parse: impl FnOnce(&str) -> Result<T, ConfigError>,
) -> Option<T> {
    use std::env::{self, VarError};
    use std::io::{self, Write};

    let text = match env::var(name) {
        Ok(text) => text,
        Err(VarError::NotUnicode(text)) => text.to_string_lossy().into_owned(),
        Err(VarError::NotPresent) => return None,
    };
    let text = Some(text.trim()).filter(|text| !text.is_empty())?;
    parse(text)
        .map_err(|error| {
            let error = ConfigError {
                setting: name,
                ..error
            };
            // Unlike `eprintln!`, this does not panic when standard error is closed.
            let _ = writeln!(io::stderr(), "contracts: {error}; using the default");
        })
        .ok()
}
