//! What a collection keeps once it has been checked: the latest sums, a journal of writes, and
//! tables of results.
//!
//! A write only appends to the journal. A check first reads the journal, to learn which results in
//! its tables are stale.

mod ahead;
mod arrays;
mod cause;
mod graph;
mod invalidate;
mod journal;
mod once;
mod owner;
mod place;
mod pool;
mod prefetch;
mod reads;
mod state;
mod sums;
mod tables;

pub(super) use arrays::grown_to;
pub(super) use graph::{CellId, Column, Freshness};
pub(super) use invalidate::StaleCells;
pub(super) use once::OnceBox;
pub(super) use owner::{KEPT_ARGUMENTS, Owner};
pub(super) use place::Place;
pub(super) use pool::Lease;
pub(super) use reads::ReadCursor;
pub(super) use state::CheckState;
pub(super) use sums::{Stamp, SumWords};
pub(super) use tables::{AnyValues, ResultTables, TableName};

use crate::contract::cost::Cause;
use cause::Suspect;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use journal::Journal;
use pool::StatePool;
use sums::SumCache;

pub struct Watch {
    /// Counts the writes, also those that touch no element: they may change a capacity or an order.
    /// Only a push is not counted, since it shows in the length.
    pub(super) version: u64,
    /// No other watch has ever had it. `None` once numbers of 32 bits have run out.
    pub(super) identity: Option<core::num::NonZeroUsize>,
    pub(super) sums: SumCache,
    /// Whether anything in the tables depends on a gap between keys, so that writes must note gaps.
    pub(super) has_gap_readers: AtomicBool,
    /// The last write that counted for more elements than it may have touched.
    suspect: Suspect,
    journal: Journal,
    pub(super) states: StatePool,
}

impl Watch {
    #[cold]
    pub(super) fn start(once: &OnceBox<Self>) -> &Self {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        let number = NEXT.fetch_update(Relaxed, Relaxed, |it| it.checked_add(1));
        once.get_or_init(|| Self {
            version: 1,
            identity: number.ok().and_then(core::num::NonZeroUsize::new),
            sums: SumCache::new(),
            has_gap_readers: AtomicBool::new(false),
            suspect: Suspect::NONE,
            journal: Journal::new(),
            states: StatePool::new(),
        })
    }

    /// Notes a write to a place. If nobody reads the journal any more, this [resets](Self::reset)
    /// the watch instead, and returns false.
    #[inline]
    pub(super) fn note(&mut self, place: Place) -> bool {
        self.journal.note_if_room(place) || self.note_when_full(place)
    }

    #[cold]
    fn note_when_full(&mut self, place: Place) -> bool {
        if self.journal.make_room() {
            self.sums.clear_if_full();
            return self.journal.note_if_room(place);
        }
        self.give_up()
    }

    /// [`reset`](Self::reset), with the answer that a note gives after one.
    #[inline]
    pub(super) fn give_up(&mut self) -> bool {
        self.reset();
        false
    }

    /// Counts every place as written, and frees the tables.
    #[cold]
    pub(super) fn reset(&mut self) {
        if self.is_followed() {
            self.suspect = self.suspect.since(self.version);
        }
        *self.has_gap_readers.get_mut() = false;
        self.version += 1;
        self.sums.clear_if_full();
        self.journal.clear();
        self.states = StatePool::new();
    }

    /// Whether any tables, its own or another collection's, have to hear of writes.
    #[inline]
    pub(super) fn is_followed(&self) -> bool {
        self.journal.is_followed()
    }

    /// Names the write that is about to be noted as a cause.
    #[inline]
    pub(super) fn suspect(&mut self, cause: Cause) {
        self.suspect = Suspect::new(cause, self.version + 1);
    }

    /// Asks for the results at a place that has just been written.
    #[inline]
    pub(super) fn prefetch(&mut self, place: Place) {
        if let Some(tables) = self.states.first_mut() {
            tables.prefetch(place);
        }
    }
}

/// A watched collection whose keys have places, as a check finds it.
#[derive(Clone, Copy)]
pub struct Watched<'a> {
    pub(super) watch: &'a Watch,
    /// One more than the greatest place.
    pub(super) places: usize,
    /// What else has changed, if a key has gone since its write was noted, as through an `Entry`.
    pub(super) vacated: Option<[Place; 3]>,
}
