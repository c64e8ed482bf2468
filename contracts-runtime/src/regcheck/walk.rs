//! Where a check stands, which nodes its policy admits, and what it has counted.

use super::cell::Cell;
use super::config::{CacheConfig, Policy};
use super::stack::Stack;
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
        let (depth_limit, weight_limit) = match config.policy {
            Policy::None => return Self::UNCACHED,
            Policy::Adaptive => (1, WORTH_KEEPING - 1),
            Policy::Lru | Policy::Direct => match config.depth_limit {
                Some(limit) => (limit, u32::MAX),
                None => (u32::MAX, u32::MAX),
            },
        };
        Self {
            depth_limit,
            free_depth_limit: match config.policy {
                Policy::Adaptive => u32::MAX,
                _ => depth_limit,
            },
            weight_limit,
            caches: true,
            audits: config.audit,
        }
    }

    #[inline(always)]
    pub(crate) fn admits(self, is_free: bool, depth: u32, weight: u32) -> bool {
        match is_free {
            true => depth < self.free_depth_limit,
            false => depth < self.depth_limit || self.is_heavy(weight),
        }
    }

    /// Whether a node is admitted for the work that it took, wherever it stands.
    #[inline(always)]
    pub(crate) fn is_heavy(self, weight: u32) -> bool {
        weight > self.weight_limit
    }

    /// Admits half as many nodes, to get by with less memory.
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
    rule: Cell<Admission>,
    /// How often it has been configured.
    configurations: Cell<u32>,
    depth: Cell<u32>,
    /// Whether the check runs inside another, whose depth it does not count.
    is_nested: Cell<bool>,
    /// Steps not yet covered by an entry. Only differences matter, so it may wrap.
    weight: Cell<u32>,
    max_depth: Cell<u32>,
    misses: Cell<u64>,
    /// Hits and misses. It is never reset, so that it can also serve as a clock.
    visits: Cell<u64>,
    visits_at_reset: Cell<u64>,
    evictions: Cell<u64>,
    pub(crate) stack: Stack,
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

    pub(crate) const fn under(rule: Admission) -> Self {
        Self {
            rule: Cell::new(rule),
            configurations: Cell::new(0),
            depth: Cell::new(0),
            is_nested: Cell::new(false),
            weight: Cell::new(0),
            max_depth: Cell::new(0),
            misses: Cell::new(0),
            visits: Cell::new(0),
            visits_at_reset: Cell::new(0),
            evictions: Cell::new(0),
            stack: Stack::new(),
        }
    }

    /// Takes on a policy's rule for admitting nodes.
    pub fn configure(&self, config: &CacheConfig) {
        self.set_rule(Admission::of(config));
        (self.configurations).set(self.configurations.get().wrapping_add(1));
    }

    /// How many nodes lie above the next one: 0 between checks.
    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.depth.get()
    }

    /// Whether no check is under way.
    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.depth() == 0 && !self.is_nested.get()
    }

    /// Whether the stack has room for another node.
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        if self.is_idle() {
            self.stack.begin();
            return true;
        }
        self.stack.has_room()
    }

    /// Runs `check` from depth 0, even inside another.
    #[inline(always)]
    pub(crate) fn afresh<V>(&self, check: impl FnOnce() -> V) -> V {
        struct Resume<'a>(&'a Walk, bool, u32);
        impl Drop for Resume<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.is_nested.set(self.1);
                self.0.depth.set(self.2);
            }
        }
        let was_nested = self.is_nested.replace(!self.is_idle());
        let _resume = Resume(self, was_nested, self.depth.replace(0));
        check()
    }

    /// Charges a node its own step, and gives the steps since the weight was `start`. A node whose
    /// entry is free weighs all it can, and costs its ancestors nothing.
    #[inline(always)]
    pub(super) fn weigh_node(&self, is_free: bool, start: u32) -> u32 {
        match is_free {
            true => u32::MAX,
            false => self.add_weight(1).wrapping_sub(start),
        }
    }

    /// Charges the node being checked for steps below it.
    #[inline(always)]
    pub fn add_weight(&self, steps: u32) -> u32 {
        self.set_weight(self.weight().wrapping_add(steps));
        self.weight()
    }

    /// The same for any number of steps.
    #[inline(always)]
    pub(crate) fn add_work(&self, steps: usize) {
        self.add_weight(steps.min(1 << 20) as u32);
    }

    #[inline(always)]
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

    #[inline(always)]
    pub(crate) fn misses(&self) -> u64 {
        self.misses.get()
    }

    #[inline(always)]
    pub(crate) fn visits(&self) -> u64 {
        self.visits.get()
    }

    /// Counts as misses visits that were counted already.
    #[inline(always)]
    pub(crate) fn count_misses(&self, misses: u64, depth: u32) {
        self.misses.set(self.misses() + misses);
        if depth > self.max_depth.get() {
            self.max_depth.set(depth);
        }
    }

    #[inline(always)]
    pub(crate) fn rule(&self) -> Admission {
        self.rule.get()
    }

    pub(crate) fn set_rule(&self, rule: Admission) {
        self.rule.set(rule);
    }

    #[inline(always)]
    pub(crate) fn replace_depth(&self, depth: u32) -> u32 {
        self.depth.replace(depth)
    }

    #[inline(always)]
    pub(crate) fn weight(&self) -> u32 {
        self.weight.get()
    }

    #[inline(always)]
    pub(crate) fn set_weight(&self, weight: u32) {
        self.weight.set(weight);
    }

    /// Goes back to a copy, but keeps a configuration that came since.
    pub(crate) fn restore(&self, saved: &Self) {
        if self.configurations == saved.configurations {
            self.set_rule(saved.rule());
        }
        self.depth.set(saved.depth());
        self.set_weight(saved.weight());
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
