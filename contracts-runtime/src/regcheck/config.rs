//! The choice of cache: policy, size, depth limit and audit.

use crate::settings::ConfigError;
#[cfg(not(contracts_no_std))]
use crate::settings::from_env;
use core::fmt;
use core::str::FromStr;

/// Which verdicts are remembered, and for how long. No policy changes a verdict.
///
/// | Policy | Remembers | Holds |
/// |---|---|---|
/// | `adaptive` (default) | each check's root, briefly, and any node that took 6 steps since the entries below it, a hit counting for 3, and each 32 bytes that the node holds past its first 64 for 1 | as much as the data needs, up to 256 MiB a thread |
/// | `lru` | nodes above the depth limit (2) | a fixed number of entries (256); drops the least recently used |
/// | `direct` | the same | the same number; the address picks the slot |
/// | `none` | nothing | |
///
/// `lru` and `direct` are Algorithm 1 of the paper by Stulova, Morales and Hermenegildo. A fixed cache does not make a check incremental,
/// since one miss near the root walks a whole subtree. Where nodes are shared it would walk every path, so a
/// check that has passed 16,384 shared nodes goes on as under `adaptive`, and drops the extra entries when it
/// ends. `none` does walk every path.
///
/// `adaptive` spreads entries over the whole structure, so a miss ends within a few nodes. A node's bytes are
/// its own size, and the strings and collections in its fields; a regtype counts them only if it names a
/// `Prop` or another type's regtype. A new entry waits in a small nursery, because most new nodes of a
/// persistent structure die within a few operations. Survivors move to a lasting table, where each insertion
/// also looks at two older entries and drops them if their nodes are dead. Entries and their nodes count
/// against the memory cap. Past it, half the entries are evicted and half as many nodes admitted: checks get
/// slower and stay right.
///
/// A `Memoized` or `Tracked` node always remembers under `adaptive`, and under `lru` and `direct` if it is
/// above the depth limit. Neither it nor a frozen borrow counts against a size or cap.
///
/// # Threads
///
/// Each thread has its own tables, so checks never wait for each other, and each thread verifies a shared
/// `Arc` tree once for itself. A `Memoized` node's entries are shared, and are filled without locks. `lru`
/// and `direct` keep one cache for `Rc` and one for `Arc`. A check that runs after its thread's tables are
/// gone, in a thread-local's destructor, runs uncached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// Grows with the data, up to a memory cap, so that a check costs about what changed.
    Adaptive,
    /// The paper's fixed-size cache that evicts the least recently used entry.
    Lru,
    /// The paper's fixed-size cache in which the address picks the slot.
    Direct,
    /// Every check walks the whole value.
    None,
}

impl Policy {
    const NAMES: [(Self, &str); 4] = [
        (Self::Adaptive, "adaptive"),
        (Self::Lru, "lru"),
        (Self::Direct, "direct"),
        (Self::None, "none"),
    ];
}

impl FromStr for Policy {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let known = (Self::NAMES.iter()).find(|(_, name)| name.eq_ignore_ascii_case(text));
        known.map(|&(policy, _)| policy).ok_or_else(|| {
            ConfigError::new("the cache policy", text, "adaptive, lru, direct or none")
        })
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].1)
    }
}

/// A cache policy with its settings.
///
/// ```
/// use contracts_runtime::{CacheConfig, Policy};
///
/// let mut config = CacheConfig::new(Policy::Lru);
/// config.size = 32;
/// config.depth_limit = None;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheConfig {
    /// The policy.
    pub policy: Policy,
    /// Entries in an `lru` or `direct` cache: 256 at first, and at least 1.
    pub size: usize,
    /// `lru` and `direct` remember only nodes less deep than this, the root being at depth 0.
    /// It is 2 at first; `None` is no limit.
    pub depth_limit: Option<u32>,
    /// The bytes that one thread's `adaptive` cache may hold before it evicts: 256 MiB at first.
    pub memory_cap: usize,
    /// Whether each hit is redone uncached, to stop on a difference.
    pub audit: bool,
}

impl CacheConfig {
    /// A policy with its usual settings. Audit is on if the `audit` feature is.
    pub const fn new(policy: Policy) -> Self {
        Self {
            policy,
            size: 256,
            depth_limit: Some(2),
            memory_cap: 256 << 20,
            audit: cfg!(feature = "audit"),
        }
    }

    /// The default, overridden by whichever of the variables are set.
    #[cfg(not(contracts_no_std))]
    pub(crate) fn from_env() -> Self {
        let default = Self::default();
        Self {
            policy: from_env("CONTRACTS_CACHE", str::parse).unwrap_or(default.policy),
            size: from_env("CONTRACTS_CACHE_SIZE", parse_size).unwrap_or(default.size),
            depth_limit: from_env("CONTRACTS_DEPTH_LIMIT", parse_depth_limit)
                .unwrap_or(default.depth_limit),
            ..default
        }
    }
}

/// What the cargo features choose.
impl Default for CacheConfig {
    fn default() -> Self {
        Self::new(if cfg!(feature = "cache-none") {
            Policy::None
        } else if cfg!(feature = "cache-lru") {
            Policy::Lru
        } else if cfg!(feature = "cache-direct") {
            Policy::Direct
        } else {
            Policy::Adaptive
        })
    }
}

impl From<Policy> for CacheConfig {
    fn from(policy: Policy) -> Self {
        Self::new(policy)
    }
}

/// A fixed cache never has more entries than this, whatever size is asked for.
pub(crate) const MAX_SIZE: usize = 1 << 24;

/// Reads a cache size.
pub fn parse_size(text: &str) -> Result<usize, ConfigError> {
    let size = text.parse().ok().filter(|n| (1..=MAX_SIZE).contains(n));
    size.ok_or_else(|| ConfigError::new("the cache size", text, "a number from 1 to 16777216"))
}

/// Reads a depth limit.
pub fn parse_depth_limit(text: &str) -> Result<Option<u32>, ConfigError> {
    if text.eq_ignore_ascii_case("inf") {
        return Ok(None);
    }
    (text.parse().map(Some))
        .map_err(|_| ConfigError::new("the depth limit", text, "a whole number or inf"))
}
