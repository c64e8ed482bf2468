//! The ways to run a benchmark.

use std::fmt;

use contracts_runtime::{CacheConfig, Policy};

/// The paper's two policies.
pub(super) const FIXED_POLICIES: [Policy; 2] = [Policy::Direct, Policy::Lru];

/// The depth limit that the paper recommends.
pub(super) const PAPERS_LIMIT: DepthLimit = DepthLimit::At(2);

/// How deep in a term a fixed cache remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DepthLimit {
    At(u32),
    Unlimited,
}

impl From<Option<u32>> for DepthLimit {
    fn from(limit: Option<u32>) -> Self {
        limit.map_or(Self::Unlimited, Self::At)
    }
}

impl fmt::Display for DepthLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(depth) => depth.fmt(f),
            Self::Unlimited => f.pad("inf"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setup {
    /// The baseline: the bare predicates.
    Unchecked,
    Uncached,
    /// One of [`FIXED_POLICIES`], with its size.
    Fixed(Policy, usize, DepthLimit),
    /// The default cache alone.
    Adaptive,
    /// The default cache with proofs, which is the engine as it comes.
    Proved,
    /// The bare predicates in `swipl -O`.
    Swipl,
}

impl Setup {
    /// As [`Self::name`], but readable out of a column of policies.
    pub(super) fn label(self) -> String {
        match self {
            Self::Uncached => "uncached".to_owned(),
            other => other.name(),
        }
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::Unchecked => "unchecked".to_owned(),
            Self::Proved => "proved".to_owned(),
            Self::Swipl => "swipl".to_owned(),
            checked => checked.cache().policy.to_string(),
        }
    }

    pub(super) fn cache(self) -> CacheConfig {
        match self {
            Self::Unchecked | Self::Uncached | Self::Swipl => CacheConfig::new(Policy::None),
            Self::Adaptive | Self::Proved => CacheConfig::new(Policy::Adaptive),
            Self::Fixed(policy, size, limit) => {
                let mut config = CacheConfig::new(policy);
                config.size = size;
                config.depth_limit = match limit {
                    DepthLimit::At(depth) => Some(depth),
                    DepthLimit::Unlimited => None,
                };
                config
            }
        }
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(policy, size, limit) => write!(f, "{policy} {size}, depth {limit}"),
            other => f.write_str(&other.label()),
        }
    }
}
