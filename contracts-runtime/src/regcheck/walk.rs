//! Where a check stands, which nodes its policy admits, and what it has counted.

use super::cell::Cell;
use super::config::{CacheConfig, Policy};
use super::stack::{CALLERS_SHARE, StackBounds};
use core::fmt;

/// Counts of the work done by checks, none of which depends on the machine's speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Nodes whose verdict came from the cache.
    pub hits: u64,
    /// Nodes that had to be checked.
    pub misses: u64,
    /// Entries that were dropped to make room while they were still good.
    pub evictions: u64,
    /// Nodes reached: hits and misses together.
    pub nodes_visited: u64,
    /// The most nested misses in any one check.
    pub max_depth: u64,
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} nodes visited, {} hits, {} misses, {} evictions, greatest depth {}",
            self.nodes_visited, self.hits, self.misses, self.evictions, self.max_depth
        )
    }
}

/// Under `adaptive`, a node that took this many steps since the entries below it gets its own.
/// Fewer steps are cheaper to redo than to remember.
const WORTH_KEEPING: u32 = 6;

/// The steps that a hit counts for. Two make a node worth keeping, so all of a tree's upper part is
/// remembered, but only one node in three of a list.
pub(crate) const HIT_WEIGHT: u32 = WORTH_KEEPING / 2;

/// However short memory is, a node that took more steps than this is admitted.
const STRICTEST: u32 = 1 << 16;

/// Which nodes a policy admits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Admission {
    /// Nodes above this depth are admitted.
    depth_limit: u32,
    /// So are nodes that took more steps than this.
    weight_limit: u32,
    /// The depth limit for nodes whose entries cost nothing.
    free_depth_limit: u32,
    pub(crate) caches: bool,
    pub(crate) audits: bool,
}

impl Admission {
    pub(crate) const UNCACHED: Self = Self {
        depth_limit: 0,
        free_depth_limit: 0,
        weight_limit: u32::MAX,
        caches: false,
        audits: false,
    };

    pub(crate) const fn of(config: &CacheConfig) -> Self {
        let limit = match config.depth_limit {
            Some(limit) => limit,
            None => u32::MAX,
        };
        let (depth_limit, free_depth_limit, weight_limit) = match config.policy {
            Policy::None => return Self::UNCACHED,
            Policy::Adaptive => (1, u32::MAX, WORTH_KEEPING - 1),
            Policy::Lru | Policy::Direct => (limit, limit, u32::MAX),
        };
        Self {
            depth_limit,
            free_depth_limit,
            weight_limit,
            caches: true,
            audits: config.audit,
        }
    }

    pub(crate) fn admits(self, depth: u32, weight: u32) -> bool {
        depth < self.depth_limit || self.is_heavy(weight)
    }

    /// The same for a node whose entry costs nothing.
    pub(crate) fn admits_free(self, depth: u32) -> bool {
        depth < self.free_depth_limit
    }

    /// Whether a node is admitted for the work that it took, wherever it stands.
    pub(crate) fn is_heavy(self, weight: u32) -> bool {
        weight > self.weight_limit
    }

    /// Under `adaptive`, admits half as many nodes, to get by with less memory.
    pub(crate) fn stricter(self) -> Self {
        self.map_weight_limit(|limit| (limit * 2 + 1).min(STRICTEST))
    }

    /// Takes back one [`stricter`](Self::stricter).
    pub(crate) fn laxer(self) -> Self {
        self.map_weight_limit(|limit| (limit / 2).max(WORTH_KEEPING - 1))
    }

    fn map_weight_limit(mut self, change: impl FnOnce(u32) -> u32) -> Self {
        if self.weight_limit <= STRICTEST {
            self.weight_limit = change(self.weight_limit);
        }
        self
    }
}

/// The state that the nodes of a check share.
#[derive(Clone, Debug)]
pub struct Walk {
    admission: Cell<Admission>,
    /// How often it has been configured.
    configurations: Cell<u32>,
    pub(super) depth: Cell<u32>,
    /// Whether the check runs inside another, whose depth it does not count.
    pub(super) is_nested: Cell<bool>,
    /// Steps not yet covered by an entry. Only differences matter, so it may wrap.
    pub(super) weight: Cell<u32>,
    max_depth: Cell<u32>,
    misses: Cell<u64>,
    /// Hits and misses. It is never reset, so that it can also serve as a clock.
    visits: Cell<u64>,
    visits_at_reset: Cell<u64>,
    evictions: Cell<u64>,
    pub(super) stack: Cell<StackBounds>,
}

impl Default for Walk {
    fn default() -> Self {
        Self::new()
    }
}

impl Walk {
    /// A walk that caches nothing until it is configured.
    pub const fn new() -> Self {
        Self::under(Admission::UNCACHED)
    }

    const fn under(rule: Admission) -> Self {
        Self {
            admission: Cell::new(rule),
            configurations: Cell::new(0),
            depth: Cell::new(0),
            is_nested: Cell::new(false),
            weight: Cell::new(0),
            max_depth: Cell::new(0),
            misses: Cell::new(0),
            visits: Cell::new(0),
            visits_at_reset: Cell::new(0),
            evictions: Cell::new(0),
            stack: Cell::new(StackBounds::NONE),
        }
    }

    /// This thread's walk over Rust values.
    #[cfg(not(contracts_no_std))]
    #[inline]
    pub(crate) fn current() -> &'static Self {
        thread_local!(static WALK: Walk = const { Walk::new() });
        // SAFETY: `Walk` is not `Sync`, so the reference stays on this thread. It is never stored,
        // and a thread-local is not freed under a call that will return.
        unsafe { &*WALK.with(core::ptr::from_ref) }
    }

    /// Without std it never changes, and the features alone choose its policy.
    #[cfg(contracts_no_std)]
    #[inline]
    pub(crate) fn current() -> &'static Self {
        const POLICY: Policy = match cfg!(feature = "cache-none") {
            true => Policy::None,
            false => Policy::Adaptive,
        };
        const { &Self::under(Admission::of(&CacheConfig::new(POLICY))) }
    }

    /// The same, for the steps that ask a context for its walk.
    #[inline]
    pub(crate) fn of<C>(_: &C) -> &Self {
        Self::current()
    }

    /// Takes on a policy's rule for admitting nodes.
    pub fn configure(&self, config: &CacheConfig) {
        self.set_admission(Admission::of(config));
        (self.configurations).set(self.configurations.get().wrapping_add(1));
    }

    /// How many nodes lie above the next one: 0 between checks.
    pub fn depth(&self) -> u32 {
        self.depth.get()
    }

    /// Whether the stack has room for another node.
    #[inline]
    pub(crate) fn has_room(&self) -> bool {
        // With no check under way, this is where one begins.
        if self.depth() == 0 && !self.is_nested.get() {
            self.stack.set(StackBounds::from_here(CALLERS_SHARE));
            return true;
        }
        self.stack.get().has_room()
    }

    /// Charges the node being checked for steps below it. The bound keeps one charge from wrapping.
    #[inline]
    pub(crate) fn add_weight(&self, steps: usize) {
        (self.weight).set(self.weight.get().wrapping_add(steps.min(1 << 20) as u32));
    }

    pub(crate) fn count_visits(&self, visits: u64) {
        self.visits.set(self.visits() + visits);
    }

    /// Counts good entries that were dropped to make room.
    #[inline]
    pub fn count_evictions(&self, entries: u64) {
        self.evictions.set(self.evictions.get() + entries);
    }

    /// The counts so far.
    pub fn stats(&self) -> Stats {
        let nodes_visited = self.visits() - self.visits_at_reset.get();
        Stats {
            hits: nodes_visited.saturating_sub(self.misses()),
            misses: self.misses.get(),
            evictions: self.evictions.get(),
            nodes_visited,
            max_depth: self.max_depth.get().into(),
        }
    }

    /// Starts the counts again from zero.
    pub fn reset_stats(&self) {
        self.max_depth.set(0);
        self.misses.set(0);
        self.visits_at_reset.set(self.visits());
        self.evictions.set(0);
    }

    pub(crate) fn misses(&self) -> u64 {
        self.misses.get()
    }

    pub(crate) fn visits(&self) -> u64 {
        self.visits.get()
    }

    /// Counts as misses visits that were counted already.
    pub(crate) fn count_misses(&self, misses: u64, depth: u32) {
        self.misses.set(self.misses() + misses);
        if depth > self.max_depth.get() {
            self.max_depth.set(depth);
        }
    }

    pub(crate) fn admission(&self) -> Admission {
        self.admission.get()
    }

    pub(crate) fn set_admission(&self, admission: Admission) {
        self.admission.set(admission);
    }

    /// Goes back to a copy, but keeps a configuration that came since.
    pub(crate) fn restore(&self, saved: &Self) {
        if self.configurations == saved.configurations {
            self.set_admission(saved.admission());
        }
        self.depth.set(saved.depth());
        self.weight.set(saved.weight.get());
        self.max_depth.set(saved.max_depth.get());
        self.misses.set(saved.misses.get());
        self.visits.set(saved.visits());
        self.visits_at_reset.set(saved.visits_at_reset.get());
    }
}

#[cfg(test)]
mod tests {
    use super::{Admission, Policy};
    use std::iter::successors;

    #[test]
    fn stricter_doubles_the_work_that_earns_an_entry_and_laxer_halves_it() {
        let least_admitted = |rule: Admission| (0..).find(|&weight| rule.is_heavy(weight)).unwrap();
        let steps = |first, step: fn(Admission) -> Admission| {
            successors(Some(first), move |&r| Some(step(r)))
        };
        let usual = Admission::of(&Policy::Adaptive.into());
        let rising = steps(usual, Admission::stricter).map(least_admitted);
        assert!(rising.clone().take(3).eq([6, 12, 24]));
        assert_eq!(rising.take(40).max(), Some(65_537));
        let falling = steps(usual.stricter().stricter(), Admission::laxer).map(least_admitted);
        assert!(falling.take(4).eq([24, 12, 6, 6]));
    }
}
