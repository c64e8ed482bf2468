//! What the machine does every few hundred calls: it honours interrupts and limits, and
//! collects garbage. A call itself only counts down `fuel`.

use super::endless::CycleCheck;
use super::{Exception, Machine, Outcome};
use crate::code::PredId;
use crate::exception::check_interrupt;
use crate::term::Cell;

/// Calls between two polls.
const POLL_INTERVAL: u64 = 256;

/// Cells allocated between collections while little is live. It keeps the heap in the cache.
const MIN_GC_INTERVAL: usize = 1 << 18;

/// Bounds on a machine's work.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// Bytes of stacks, clauses and atoms, past which a `resource_error` is raised.
    pub(crate) memory: usize,
    /// Calls that each outermost query may make.
    pub(crate) steps: Option<u64>,
    /// Cells allocated between collections; `None` lets the machine choose.
    pub(crate) gc_threshold: Option<usize>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            memory: 1 << 30,
            steps: None,
            gc_threshold: None,
        }
    }
}

/// The machine's running totals, and when it next has to stop and look at them.
#[derive(Default)]
pub(crate) struct Meter {
    /// What the count of calls will be when the fuel runs out.
    steps_at_poll: u64,
    steps_at_query_start: u64,
    /// The count of calls when that of branches last came round.
    steps_at_branch: u64,
    /// The size of heap and trail at which to collect.
    collect_at: usize,
    pub(super) cycle_check: CycleCheck,
    pub(crate) collections: u64,
    pub(crate) cells_collected: u64,
    pub(crate) collection_time: std::time::Duration,
    /// The most that `memory_used` has been at a poll.
    pub(crate) peak_memory: usize,
}

impl Machine {
    /// Calls made since the machine was built.
    pub(crate) fn steps(&self) -> u64 {
        self.meter.steps_at_poll - self.fuel
    }

    /// Bytes in use, garbage included.
    pub(crate) fn memory_used(&self) -> usize {
        (self.collectable_cells() + self.stack_top()) * size_of::<Cell>()
            + size_of_val(self.choices.as_slice())
            + self.bags.bytes()
            + self.checks.cache.bytes()
            + self.permanent_memory()
    }

    /// Bytes that backtracking does not give back.
    pub(crate) fn permanent_memory(&self) -> usize {
        self.database.bytes() + self.atoms.bytes()
    }

    #[inline(always)]
    fn collectable_cells(&self) -> usize {
        self.heap.len() + 2 * self.heap.trail.len()
    }

    /// Raises `resource_error` unless `cells` more cells fit under the memory limit.
    pub(crate) fn reserve(&mut self, cells: usize) -> Outcome<()> {
        let needed = cells
            .saturating_mul(size_of::<Cell>())
            .saturating_add(self.memory_used());
        if needed > self.limits.memory {
            Err(Exception::resource("memory"))
        } else {
            Ok(())
        }
    }

    /// Counts a call whose arguments are the first `arity` registers.
    #[inline(always)]
    pub(super) fn count_step(&mut self, arity: usize) -> Outcome<()> {
        self.fuel -= 1;
        if self.fuel == 0 {
            self.poll(arity)
        } else {
            Ok(())
        }
    }

    /// Disjunctions can multiply their solutions without making a call, so they too must poll.
    #[inline(always)]
    pub(super) fn count_branch(&mut self) -> Outcome<()> {
        self.branches = self.branches.wrapping_add(1);
        match self.branches {
            0 => self.poll_in_branch(),
            _ => Ok(()),
        }
    }

    /// A whole round of branches without a call counts as one.
    #[cold]
    #[inline(never)]
    fn poll_in_branch(&mut self) -> Outcome<()> {
        self.meter.steps_at_poll += u64::from(self.meter.steps_at_branch == self.steps());
        self.meter.steps_at_branch = self.steps();
        let taken = self.steps() - self.meter.steps_at_query_start;
        if self.limits.steps.is_some_and(|allowed| taken > allowed) {
            return Err(Exception::StepLimit);
        }
        check_interrupt(&self.interrupt)
    }

    /// Makes the call after `calls - 1` more of them poll.
    fn refuel(&mut self, calls: u64) {
        self.meter.steps_at_poll = self.steps() + calls;
        self.fuel = calls;
    }

    /// Lets the next call poll if a collection is due, after a step that may have built much.
    #[inline(always)]
    pub(crate) fn poll_soon_if_full(&mut self) {
        if self.heap.len() > self.meter.collect_at {
            self.refuel(1);
        }
    }

    /// Lets the next call collect garbage.
    pub(crate) fn request_collection(&mut self) {
        self.meter.collect_at = 0;
        self.refuel(1);
    }

    pub(super) fn restart_step_count(&mut self) {
        self.meter.steps_at_query_start = self.steps();
        self.meter.cycle_check = CycleCheck::starting_at(self.steps());
        self.branches = 0;
        self.schedule_collection();
        self.refuel(1);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn poll_at_entry(&mut self, pred: PredId) -> Outcome<()> {
        self.poll(self.database.functor(pred).arity())?;
        self.look_for_endless_walk(self.database.delegate(pred))
    }

    /// Only the first `arity` registers are live, and the continuation describes the frame.
    #[cold]
    #[inline(never)]
    pub(super) fn poll(&mut self, arity: usize) -> Outcome<()> {
        let taken = self.steps() - self.meter.steps_at_query_start;
        let allowed = self.limits.steps.unwrap_or(u64::MAX);
        let interval = self
            .limits
            .gc_threshold
            .map_or(POLL_INTERVAL, |cells| (cells as u64 / 8).min(POLL_INTERVAL));
        // At a fixed interval, the polls in a loop could all fall on the same one of its calls.
        let jitter = taken.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 63;
        let interval = interval.saturating_sub(jitter);
        self.refuel(interval.min(allowed.saturating_sub(taken)).max(1));
        if taken > allowed {
            return Err(Exception::StepLimit);
        }
        check_interrupt(&self.interrupt)?;
        if self.database.has_much_erased() {
            self.reclaim_clauses();
        }
        let used = self.memory_used();
        self.meter.peak_memory = self.meter.peak_memory.max(used);
        let over_limit = used > self.limits.memory;
        if over_limit || self.collectable_cells() >= self.meter.collect_at {
            self.collect_garbage(arity);
            self.schedule_collection();
        }
        // With less room than this, a program would do little but collect.
        let cramped = over_limit && self.memory_used() > self.limits.memory / 8 * 7;
        if cramped || self.atoms.is_nearly_full() {
            return Err(Exception::resource("memory"));
        }
        Ok(())
    }

    /// Spaces collections by what they cost, so that their share of the time stays bounded.
    fn schedule_collection(&mut self) {
        let live = self.collectable_cells();
        let work = live + self.stack_top() + 4 * self.choices.len();
        let interval = match self.limits.gc_threshold {
            Some(cells) => cells.max(work / 8),
            // A deep stack is cheap to scan, and soon gone.
            None => MIN_GC_INTERVAL.max(3 * work - 2 * self.stack_top()),
        };
        // Garbage counts against what built-ins may reserve, so it gets half the room at most.
        let room = self
            .limits
            .memory
            .saturating_sub(self.memory_used())
            .max(self.limits.memory / 4);
        self.meter.collect_at = live + interval.min(room / 2 / size_of::<Cell>());
    }

    /// Returns to the system what an abandoned computation made the stacks grow by.
    pub(super) fn release_spare_memory(&mut self) {
        fn trim<T>(items: &mut Vec<T>) {
            if items.capacity() > 8 * items.len().max(MIN_GC_INTERVAL) {
                items.shrink_to(2 * items.len());
            }
        }
        if self.stack.len() > 8 * MIN_GC_INTERVAL {
            self.stack.truncate(self.stack_top());
            trim(&mut self.stack);
        }
        trim(&mut self.heap.cells);
        trim(&mut self.heap.trail);
        trim(&mut self.choices);
        let due = self.meter.collect_at;
        self.schedule_collection();
        self.meter.collect_at = self.meter.collect_at.min(due);
    }
}
