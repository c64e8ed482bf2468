//! The cache of verdicts under each policy, and the rules that end an entry.

mod cell_set;
mod ledger;

use std::cell::Cell;

use contracts_runtime::__private::regcheck::{Direct, Lru, Walk};
use contracts_runtime::{CacheConfig, Policy, Stats};

use self::ledger::{Ledger, unmark};
use crate::automaton::{Mark, MarkSets, State};
use crate::term::Heap;

/// The table of a fixed-size policy. It decides which entries are held, and the marks decide
/// which are still true: a hit needs both. So entries end by the same rules under every policy.
enum Fixed {
    Lru(Lru<Mark, ()>),
    Direct(Direct<Mark, ()>),
}

/// Counts of the nodes that were settled without a walk.
#[derive(Default)]
pub(crate) struct Glances {
    hits: Cell<u64>,
    misses: Cell<u64>,
    max_depth: Cell<u32>,
}

impl Glances {
    #[inline(always)]
    pub fn count_hit(&self) {
        self.hits.set(self.hits.get() + 1);
    }

    #[inline(always)]
    pub fn count_miss(&self) {
        self.misses.set(self.misses.get() + 1);
    }

    #[inline(always)]
    pub fn count_depth(&self, depth: u32) {
        if depth > self.max_depth.get() {
            self.max_depth.set(depth);
        }
    }
}

pub(crate) struct Cache {
    pub(crate) walk: Walk,
    /// Whether a mark alone is a hit: the policy is `adaptive`, and hits are not audited.
    pub(crate) trusts_marks: bool,
    pub(crate) glances: Glances,
    sets: MarkSets,
    fixed: Option<Fixed>,
    ledger: Ledger,
    /// `usize::MAX` once the program has used `setarg/3`, after which every mark is recorded.
    record_below: usize,
    memory_cap: usize,
}

impl Cache {
    pub(crate) fn new(config: &CacheConfig) -> Self {
        let walk = Walk::new();
        walk.configure(config);
        Self {
            walk,
            trusts_marks: config.policy == Policy::Adaptive && !config.audit,
            glances: Glances::default(),
            sets: MarkSets::default(),
            fixed: match config.policy {
                Policy::Lru => Some(Fixed::Lru(Lru::new(config.size))),
                Policy::Direct => Some(Fixed::Direct(Direct::new(config.size))),
                _ => None,
            },
            ledger: Ledger::default(),
            record_below: 0,
            memory_cap: config.memory_cap,
        }
    }

    /// Starts afresh: no entries and no counts.
    pub(crate) fn reset(&mut self, heap: &mut Heap, config: &CacheConfig) {
        unmark_all(heap);
        *self = Self::new(config);
    }

    pub(crate) fn stats(&self) -> Stats {
        let mut stats = self.walk.stats();
        let Glances {
            hits,
            misses,
            max_depth,
        } = &self.glances;
        stats.hits += hits.get();
        stats.misses += misses.get();
        stats.nodes_visited += hits.get() + misses.get();
        let depth = max_depth.get().max((misses.get() > 0).into());
        stats.max_depth = stats.max_depth.max(depth.into());
        stats
    }

    pub(crate) fn reset_stats(&mut self) {
        self.walk.reset_stats();
        self.glances = Glances::default();
    }

    /// Whether the structure at `address` is known to be in the state that has `mark`.
    #[inline(always)]
    pub(crate) fn is_marked(&self, heap: &Heap, address: usize, mark: Mark) -> bool {
        self.sets.contains(heap.at(address).marks(), mark)
    }

    #[inline]
    pub(crate) fn look_up(&mut self, heap: &Heap, address: usize, mark: Mark) -> bool {
        self.is_marked(heap, address, mark)
            && match &mut self.fixed {
                None => true,
                Some(Fixed::Lru(table)) => table.get(address, mark).is_some(),
                Some(Fixed::Direct(table)) => table.get(address, mark).is_some(),
            }
    }

    #[inline]
    pub(crate) fn insert(&mut self, heap: &mut Heap, address: usize, state: &State) {
        let mark = state.probe.mark;
        let evicted = match &mut self.fixed {
            _ if mark == Mark::NEVER => false,
            Some(Fixed::Lru(table)) => {
                table.get(address, mark).is_none() && table.insert(address, mark, ()).is_some()
            }
            Some(Fixed::Direct(table)) => {
                table.get(address, mark).is_none() && table.insert(address, mark, ()).is_some()
            }
            None => false,
        };
        self.walk.count_evictions(evicted.into());
        self.mark(heap, address, state);
    }

    #[inline(always)]
    pub(crate) fn mark(&mut self, heap: &mut Heap, address: usize, state: &State) {
        let (header, mark) = (heap.at(address), state.probe.mark);
        if mark.fits_in(header.marks()) && mark != Mark::NEVER && !self.needs_record(heap, address)
        {
            heap.cells[address] = header.with_marks(header.marks() | mark.bits());
        } else {
            self.mark_with_care(heap, address, state);
        }
    }

    #[inline(always)]
    pub(crate) fn needs_record(&self, heap: &Heap, address: usize) -> bool {
        address < heap.boundary | self.record_below
    }

    #[inline(never)]
    fn mark_with_care(&mut self, heap: &mut Heap, address: usize, state: &State) {
        let (header, mark) = (heap.at(address), state.probe.mark);
        let needs_record = self.needs_record(heap, address);
        if needs_record && self.watches_every_read() {
            self.watch_arguments(heap, address, state);
        }
        if mark == Mark::NEVER || self.is_marked(heap, address, mark) {
            return;
        }
        heap.cells[address] = header.with_marks(self.sets.with(header.marks(), mark));
        if needs_record {
            self.ledger.record(heap, address);
        }
    }

    /// A fixed cache skips most nodes, so it cannot tell which cells its entries depend on.
    fn watches_every_read(&self) -> bool {
        self.fixed.is_none()
    }

    fn watch_arguments(&mut self, heap: &Heap, address: usize, state: &State) {
        let functor = heap.at(address).functor();
        if state.has_other_structures {
            (1..=functor.arity()).for_each(|arg| self.ledger.watch(heap, address + arg));
        }
        let constructors = state.constructors.get(functor).into_iter().flatten();
        for probe in constructors.flatten() {
            self.ledger
                .watch(heap, address + 1 + probe.argument as usize);
        }
    }

    fn may_depend_on(&self, address: usize) -> bool {
        !self.watches_every_read() || self.ledger.watches(address)
    }

    /// What the cache takes beside the heap.
    pub(crate) fn bytes(&self) -> usize {
        self.ledger.bytes()
    }

    /// Keeps the ledger in bounds.
    #[inline(always)]
    pub(crate) fn after_check(&mut self, heap: &mut Heap) {
        if self.ledger.is_untidy() {
            self.tidy(heap);
        }
    }

    #[cold]
    fn tidy(&mut self, heap: &mut Heap) {
        self.ledger.tidy(heap);
        // A check under way counts on the cells of its finished nodes being watched.
        if self.walk.depth() == 0 && self.ledger.bytes() > self.memory_cap {
            self.walk
                .count_evictions(self.ledger.forget_all(heap) as u64);
        }
    }

    /// To be called before the heap and the trail are cut back to these lengths.
    #[inline(always)]
    pub(crate) fn before_undo(&mut self, heap: &mut Heap, heap_length: usize, trail_length: usize) {
        if self.ledger.has_marks_after(trail_length) | self.ledger.watches_from(heap_length) {
            self.examine_undo(heap, heap_length, trail_length);
        }
    }

    #[cold]
    #[inline(never)]
    fn examine_undo(&mut self, heap: &mut Heap, heap_length: usize, trail_length: usize) {
        self.ledger.unwatch_from(heap_length);
        if !self.ledger.has_marks_after(trail_length) {
            return;
        }
        let mut undone = heap.trail.iter().skip(trail_length);
        if undone.any(|entry| self.may_depend_on(entry.address)) {
            self.ledger.forget_after(heap, trail_length);
        } else {
            self.ledger.backdate_to(trail_length);
        }
    }

    /// To be called before `setarg/3` overwrites the cell at `address`.
    #[inline]
    pub(crate) fn before_overwrite(&mut self, heap: &mut Heap, address: usize) {
        if self.record_below == 0 {
            // Until now nobody kept track of what the marks on new structures depend on.
            self.record_below = usize::MAX;
            self.ledger.forget_all(heap);
            unmark_all(heap);
        } else if self.may_depend_on(address) {
            self.ledger.forget_all(heap);
        }
    }

    /// To be called after a collection, which moved the marks along with their structures.
    pub(crate) fn after_collect(&mut self, heap: &Heap, forward: impl Fn(usize) -> Option<usize>) {
        let record_below = heap.boundary | self.record_below;
        self.ledger
            .relocate(heap, forward, |address| address < record_below);
        match &mut self.fixed {
            Some(Fixed::Lru(table)) => table.clear(),
            Some(Fixed::Direct(table)) => table.clear(),
            None => {}
        }
    }
}

fn unmark_all(heap: &mut Heap) {
    (0..heap.len()).for_each(|address| unmark(heap, address));
}
