//! The run-time switch: `CONTRACTS_CHECKS` and [`set_checks`].

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cold::cold_fn;
use crate::settings::{ConfigError, from_env};

const ON: u8 = 0;
const OFF: u8 = 1;
const UNKNOWN: u8 = 2;

/// What the filter says of one contract, so that asking costs one load.
pub(super) struct Switch(AtomicU8);

struct Switches {
    /// `None` until the environment has been read.
    filter: Option<Filter>,
    /// Those that hold one of its answers.
    answered: Vec<&'static Switch>,
}

fn switches() -> MutexGuard<'static, Switches> {
    static SWITCHES: Mutex<Switches> = Mutex::new(Switches {
        filter: None,
        answered: Vec::new(),
    });
    SWITCHES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Switches contracts on or off for all threads, overriding `CONTRACTS_CHECKS`.
///
/// `checks` is a comma-separated list. `on` or `off` sets the default, and `path`, `path=on`
/// or `path=off` sets a module and those inside it; the longest matching path decides. Without
/// a default, other modules are off if some path is switched on, and on otherwise.
///
/// Contracts that the `off` feature has compiled out stay out.
///
/// ```
/// contracts_runtime::set_checks("my_crate::tree,my_crate::tree::iter=off")?;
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
    for switch in switches.answered.drain(..) {
        switch.0.store(UNKNOWN, Relaxed);
    }
    Ok(())
}

impl Switch {
    pub const fn new() -> Self {
        Switch(AtomicU8::new(UNKNOWN))
    }

    #[inline]
    pub fn is_on(&'static self, module: &'static &'static str) -> bool {
        let state = self.0.load(Relaxed);
        state == ON || {
            cold_path();
            state != OFF && ask_filter(self, module)
        }
    }
}

#[cold]
#[inline]
fn cold_path() {}

cold_fn! {
    /// The answer is stored under the lock, so that it cannot outlive the filter that gave it.
    fn ask_filter(switch: &'static Switch, module: &&str) -> bool {
        let mut switches = switches();
        let read = || from_env("CONTRACTS_CHECKS", Filter::parse).unwrap_or(Filter::ALL);
        let is_on = switches.filter.get_or_insert_with(read).admits(module);
        switch.0.store(if is_on { ON } else { OFF }, Relaxed);
        switches.answered.push(switch);
        is_on
    }
}

#[derive(Debug)]
struct Filter {
    default: bool,
    modules: Vec<(String, bool)>,
}

impl Filter {
    const ALL: Filter = Filter {
        default: true,
        modules: Vec::new(),
    };

    fn parse(text: &str) -> Result<Self, ConfigError> {
        let mut default = None;
        let mut modules = Vec::new();
        for entry in text.split(',').map(str::trim).filter(|e| !e.is_empty()) {
            if let Some(state) = state(entry) {
                default = Some(state);
                continue;
            }
            modules.push(module(entry).ok_or_else(|| {
                let expected = "on, off, or a module path with an optional =on or =off";
                ConfigError::new("checks", entry, expected)
            })?);
        }
        let default = default.unwrap_or_else(|| modules.iter().all(|(_, on)| !on));
        Ok(Filter { default, modules })
    }

    fn admits(&self, module: &str) -> bool {
        let contains = |path: &str| {
            let rest = module.strip_prefix(path);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
        };
        let matching = self.modules.iter().filter(|(path, _)| contains(path));
        let longest = matching.max_by_key(|(path, _)| path.len());
        longest.map_or(self.default, |&(_, on)| on)
    }
}

fn state(word: &str) -> Option<bool> {
    match word.trim().to_ascii_lowercase().as_str() {
        "on" => Some(true),
        "off" => Some(false),
        _ => None,
    }
}

fn module(entry: &str) -> Option<(String, bool)> {
    // Taken for a crate's name, a misspelt switch would quietly turn every check off.
    const NOT_SWITCHES: [&str; 11] = [
        "true", "false", "yes", "no", "of", "all", "none", "enable", "enabled", "disable",
        "disabled",
    ];
    let (path, on) = match entry.split_once('=') {
        Some((path, word)) => (path.trim(), state(word)?),
        None if NOT_SWITCHES.contains(&entry.to_ascii_lowercase().as_str()) => return None,
        None => (entry, true),
    };
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "_-".contains(c))
    };
    let well_formed = path.split("::").all(is_name);
    well_formed.then(|| (path.replace('-', "_"), on))
}

#[cfg(test)]
mod tests {
    use super::Filter;

    fn admitted(checks: &str) -> Vec<&'static str> {
        let filter = Filter::parse(checks).unwrap();
        let modules = ["app", "app::tree", "app::tree::iter", "apple", "my_lib"];
        modules.into_iter().filter(|m| filter.admits(m)).collect()
    }

    #[test]
    fn the_longest_whole_path_decides() {
        assert_eq!(admitted("app"), ["app", "app::tree", "app::tree::iter"]);
        assert_eq!(admitted("app::tree::iter=off, app"), ["app", "app::tree"]);
        assert_eq!(admitted("my-lib=ON"), ["my_lib"]);
    }

    #[test]
    fn other_modules_are_on_unless_some_are_singled_out() {
        assert_eq!(admitted("app=off"), ["apple", "my_lib"]);
        assert_eq!(admitted("on,app=off,my_lib"), ["apple", "my_lib"]);
        assert!(admitted("off").is_empty());
        assert_eq!(admitted("").len(), 5);
    }

    #[test]
    fn a_bad_entry_is_named() {
        for bad in ["app=maybe", "0", "true", "app::", "=on", "a b"] {
            let error = Filter::parse(&format!("on,{bad}")).unwrap_err();
            assert!(error.to_string().contains(&format!("{bad:?}")), "{error}");
        }
    }
}
