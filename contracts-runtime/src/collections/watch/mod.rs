//! What a collection keeps once it has been checked: a journal of writes, and tables of results.
//!
//! A write only appends to the journal. A check first reads the journal, to learn which results in
//! its tables are stale. To count everything as written, a collection drops its whole [`Watch`].

mod ahead;
mod arrays;
mod board;
mod graph;
mod journal;
mod lane;
mod lease;
mod once;
mod place;
mod prefetch;
mod reads;
mod slots;
mod stale;
mod tables;

pub(super) use arrays::slot;
pub(super) use board::Stamp;
pub(super) use graph::{Column, Id, State};
pub(super) use journal::Journal;
pub(super) use lane::Lane;
pub(super) use lease::Lease;
pub(super) use place::Place;
pub(super) use prefetch::Extent;
pub(super) use reads::Cursor;
pub(super) use slots::Slots;
pub(super) use stale::Due;
pub(super) use tables::{ArgumentIndex, Table, Tables};

use crate::settings::ENABLED;
use alloc::boxed::Box;
use board::Board;
use core::panic::{RefUnwindSafe, UnwindSafe};
use lease::Lanes;
use once::OnceBox;

pub struct Watch {
    pub(super) journal: Journal,
    /// Empty for a vector, whose places are its indices.
    pub(super) slots: Slots,
    pub(super) board: Board,
    lanes: Lanes,
}

impl Watch {
    /// Asks for the results at a place that has just been written.
    #[inline(always)]
    pub(super) fn prefetch(&mut self, place: Place) {
        if let Some(tables) = self.lanes.first_mut() {
            tables.prefetch(place);
        }
    }

    #[inline(always)]
    pub(super) fn lease(&self) -> Option<Lease<'_>> {
        self.lanes.lease()
    }
}

/// A watched collection as a check finds it.
#[derive(Clone, Copy)]
pub struct Watched<'a> {
    pub(super) watch: &'a Watch,
    pub(super) places: usize,
    pub(super) elements: usize,
}

impl Watched<'_> {
    /// What tells this state of the collection from its others.
    #[inline(always)]
    pub(super) fn state(self) -> [usize; 2] {
        [self.watch.journal.end().writes, self.places]
    }

    /// What tells it from all other collections, if anything does.
    #[inline(always)]
    pub(super) fn identity(self) -> Option<usize> {
        Some(self.watch.journal.end().journal).filter(|&number| number != Journal::UNNUMBERED)
    }
}

/// A collection's [`Watch`], if it has one. With `off` it never has, and takes no room.
///
/// A write to one place may empty the inner box but never the outer. So the compiler can lift the
/// test for a collection that was never checked out of a loop, and compile that as for a plain one.
pub(super) struct Watcher([OnceBox<OnceBox<Watch>>; ENABLED as usize]);

// Tables that a panic has passed through are not used again.
impl UnwindSafe for Watcher {}
impl RefUnwindSafe for Watcher {}

impl Watcher {
    pub(super) const fn new() -> Self {
        Self([const { OnceBox::new() }; ENABLED as usize])
    }

    /// Starts watching, if need be.
    #[inline(always)]
    pub(super) fn watch(&self, slots: impl FnOnce() -> Slots) -> Option<&Watch> {
        let inner = self.0.first()?.get_or_init(OnceBox::new);
        Some(inner.get_or_init(|| Watch {
            journal: Journal::new(),
            slots: slots(),
            board: Board::new(),
            lanes: Lanes::new(),
        }))
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut Watch> {
        self.0.first_mut()?.get_mut()?.get_mut()
    }

    /// Counts everything as written.
    #[inline(always)]
    pub(super) fn forget(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(watch: Box<OnceBox<Watch>>) {
            drop(watch);
        }
        if let Some(watch) = self.0.first_mut().and_then(OnceBox::take) {
            free(watch);
        }
    }

    /// Notes writes to a collection of `size` elements.
    #[inline(always)]
    pub(super) fn note<const N: usize>(&mut self, places: [Place; N], size: usize) {
        #[cold]
        #[inline(never)]
        fn note_or_forget<const N: usize>(
            inner: &mut OnceBox<Watch>,
            places: [Place; N],
            size: usize,
        ) {
            let Some(watch) = inner.get_mut() else { return };
            if !places.iter().all(|&place| watch.journal.note(place, size)) {
                inner.take();
            }
        }
        let Some(inner) = self.0.first_mut().and_then(OnceBox::get_mut) else {
            return;
        };
        if inner
            .get_mut()
            .is_some_and(|it| !it.journal.note_if_room(places))
        {
            note_or_forget(inner, places, size);
        }
    }
}
