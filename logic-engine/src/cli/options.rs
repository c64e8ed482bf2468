//! The flags that set up an engine.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use contracts_runtime::__private::regcheck::{parse_depth_limit, parse_size};
use contracts_runtime::Policy;

use crate::api::Engine;
use crate::machine::checks::OnViolation;

/// Below this, the engine's own library would not fit.
const MIN_MEMORY: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, ValueEnum)]
enum Response {
    /// Raise error(assertion_violation(Kind, Name/Arity), Context)
    Throw,
    /// Print a report and carry on
    Warn,
    /// Carry on, and report at the end with exit status 3
    Record,
}

#[derive(Clone, Copy)]
pub(super) struct DepthLimit(pub Option<u32>);

#[derive(Args)]
#[command(next_help_heading = "Engine options")]
pub(super) struct Options {
    /// Check assertions, or run the bare predicates [default: on]
    #[arg(long, global = true)]
    pub checks: Option<Switch>,
    /// Leave out the tests that are proved to pass [default: on under adaptive, else off]
    #[arg(long, global = true)]
    pub prove: Option<Switch>,
    /// How verdicts are remembered [default: adaptive]
    #[arg(long, global = true, value_name = "POLICY")]
    #[arg(value_parser = PossibleValuesParser::new(["adaptive", "lru", "direct", "none"]).try_map(|name| name.parse::<Policy>()))]
    pub cache: Option<Policy>,
    /// Entries in an lru or direct cache [default: 256]
    #[arg(long, global = true, value_name = "N", value_parser = parse_size)]
    pub cache_size: Option<usize>,
    /// How deep in a term lru and direct remember [default: 2]
    #[arg(long, global = true, value_name = "N|inf")]
    #[arg(value_parser = |text: &str| parse_depth_limit(text).map(DepthLimit))]
    pub depth_limit: Option<DepthLimit>,
    /// What a broken assertion does [default: throw]
    #[arg(long, global = true, value_name = "RESPONSE")]
    on_violation: Option<Response>,
    /// Warn of a property that is defined nowhere and leave it unchecked, instead of refusing the program
    #[arg(long, global = true)]
    allow_unknown_properties: bool,
    /// Redo each cache hit uncached, make each proved test, and stop on a difference
    #[arg(long, global = true)]
    audit: bool,
    /// Print time and cache statistics on standard error at the end
    #[arg(long, global = true)]
    pub stats: bool,
    /// Memory past which a resource_error is raised, as in 512M or 2GiB [default: 1G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_memory)]
    memory_limit: Option<usize>,
    /// Collect garbage each time this many heap cells have been used [default: adaptive]
    #[arg(long, global = true, value_name = "CELLS")]
    gc_threshold: Option<std::num::NonZeroUsize>,
}

impl Options {
    pub fn engine(&self) -> Engine {
        let mut engine = Engine::new();
        let mut settings = engine.settings();
        settings.checks = self
            .checks
            .map_or(settings.checks, |switch| switch == Switch::On);
        settings.on_violation = match self.on_violation {
            None => settings.on_violation,
            Some(Response::Throw) => OnViolation::Throw,
            Some(Response::Warn) => OnViolation::Warn,
            Some(Response::Record) => OnViolation::Record,
        };
        settings.prove = self.prove.map(|switch| switch == Switch::On);
        let cache = &mut settings.cache;
        cache.policy = self.cache.unwrap_or(cache.policy);
        cache.size = self.cache_size.unwrap_or(cache.size);
        cache.depth_limit = self.depth_limit.map_or(cache.depth_limit, |limit| limit.0);
        cache.audit |= self.audit;
        engine.configure(settings);
        if self.allow_unknown_properties {
            crate::assertions::allow_unknown_properties(&mut engine.machine);
        }
        if let Some(bytes) = self.memory_limit {
            engine.set_memory_limit(bytes);
        }
        engine.set_gc_threshold(self.gc_threshold.map(usize::from));
        engine
    }
}

/// Reads a number of bytes, with or without a unit. Units are powers of 1024.
fn parse_memory(text: &str) -> Result<usize, &'static str> {
    const MALFORMED: &str = "expected a size such as 64M, 1.5GiB or 1048576";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match &*unit.to_ascii_lowercase() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(MALFORMED),
    };
    let number: f64 = number.trim().parse().map_err(|_| MALFORMED)?;
    match (number * 2_f64.powi(shift)) as usize {
        ..MIN_MEMORY => Err("the limit must be at least 1M"),
        bytes => Ok(bytes.min(isize::MAX as usize)),
    }
}
