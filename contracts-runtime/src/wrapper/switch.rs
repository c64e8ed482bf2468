//! The run-time switch: `CONTRACTS_CHECKS` and [`set_checks`].

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};

use crate::contract::seldom::seldom_called;
use crate::settings::{ConfigError, from_env};

const ALL_ON: u8 = 0;
const ALL_OFF: u8 = 1;
const BY_MODULE: u8 = 2;
const UNREAD: u8 = 3;

/// A summary of `FILTER`, so that the usual settings cost one load.
static MODE: AtomicU8 = AtomicU8::new(UNREAD);
static FILTER: RwLock<Option<Filter>> = RwLock::new(None);
/// `FILTER`'s answers by the address of the module's name, so that threads share no lock.
static ANSWERS: [AtomicU64; 256] = [const { AtomicU64::new(0) }; 256];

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
    let mut current = FILTER.write().unwrap_or_else(PoisonError::into_inner);
    install(&mut current, filter);
    Ok(())
}

/// Whether contracts in this module are being checked.
#[inline]
pub fn on(module: &'static str) -> bool {
    let mode = MODE.load(Relaxed);
    mode == ALL_ON || {
        cold_path();
        mode != ALL_OFF && on_in(module)
    }
}

#[cold]
#[inline(always)]
fn cold_path() {}

/// Like [`on`], for conditions whose only effect is a panic on overflow. Without debug
/// assertions arithmetic wraps, so they run regardless, and a failure asks the switch.
#[inline]
pub fn on_or_wrapping(module: &'static str) -> bool {
    !cfg!(debug_assertions) || on(module)
}

seldom_called! {
    fn on_in(module: &'static str) -> bool {
        answer_for(module)
    }
}

fn answer_for(module: &'static str) -> bool {
    // An address has 48 bits, which leaves room for the length and, last, the answer.
    let address = module.as_ptr().addr() as u64;
    let question = (address << 16) ^ ((module.len() as u64) << 1);
    let slot = &ANSWERS[(question.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
    let known = slot.load(Relaxed);
    if known & !1 == question {
        return known & 1 == 1;
    }
    if MODE.load(Relaxed) == UNREAD {
        read_environment();
    }
    // Stored under the lock, so that an answer cannot outlive the filter that gave it.
    let filter = FILTER.read().unwrap_or_else(PoisonError::into_inner);
    let answer = filter.as_ref().is_none_or(|filter| filter.admits(module));
    slot.store(question | u64::from(answer), Relaxed);
    answer
}

fn read_environment() {
    let mut current = FILTER.write().unwrap_or_else(PoisonError::into_inner);
    if current.is_none() {
        let filter = from_env("CONTRACTS_CHECKS", Filter::parse).unwrap_or(Filter::ALL);
        install(&mut current, filter);
    }
}

fn install(current: &mut Option<Filter>, filter: Filter) {
    ANSWERS.iter().for_each(|slot| slot.store(0, Relaxed));
    let mode = match (filter.modules.is_empty(), filter.default) {
        (true, true) => ALL_ON,
        (true, false) => ALL_OFF,
        (false, _) => BY_MODULE,
    };
    MODE.store(mode, Relaxed);
    *current = Some(filter);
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
