//! What a collection keeps once it has been checked: a journal of writes, and tables of results.
//!
//! A write only appends to the journal. A check first reads the journal, to learn which results in
//! its tables are stale. To count everything as written, a collection drops its whole [`Watch`].

mod graph;
mod journal;
mod lanes;
mod once;
mod place;
mod reads;
mod slots;
mod tables;

pub(super) use graph::{Column, Id, State};
pub(super) use journal::Journal;
pub(super) use lanes::Lease;
pub(super) use place::Place;
pub(super) use reads::Cursor;
pub(super) use slots::Slots;
pub(super) use tables::Tables;

use crate::__private::ENABLED;
use alloc::{boxed::Box, vec::Vec};
use core::panic::{RefUnwindSafe, UnwindSafe};
use lanes::Lanes;
use once::OnceBox;

pub struct Watch {
    pub(super) journal: Journal,
    /// Empty for a vector, whose places are its indices.
    pub(super) slots: Slots,
    lanes: Lanes,
}

impl Watch {
    #[inline(always)]
    pub(super) fn lease(&self) -> Option<Lease<'_>> {
        self.lanes.lease()
    }
}

/// A collection's [`Watch`], if it has one. With `off` it never has, and takes no room.
pub(super) struct Watcher([OnceBox<Watch>; ENABLED as usize]);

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
        Some(self.0.first()?.get_or_init(|| Watch {
            journal: Journal::new(),
            slots: slots(),
            lanes: Lanes::new(),
        }))
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> Option<&mut Watch> {
        self.0.first_mut()?.get_mut()
    }

    /// Counts everything as written.
    #[inline(always)]
    pub(super) fn forget(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(watch: Box<Watch>) {
            drop(watch);
        }
        if let Some(watch) = self.0.first_mut().and_then(OnceBox::take) {
            free(watch);
        }
    }

    /// Notes a write to a collection of `size` elements.
    #[inline(always)]
    pub(super) fn note(&mut self, place: Place, size: usize) {
        if (self.get_mut()).is_some_and(|watch| !watch.journal.note(place, size)) {
            self.forget();
        }
    }
}

/// Makes room for `length` items. Growing by a quarter wastes less than `Vec`'s doubling.
#[inline]
fn make_room<T>(items: &mut Vec<T>, length: usize) {
    if length > items.capacity() {
        items.reserve_exact((length - items.len()).max(items.len() / 4));
    }
}

/// Lengthens a table's array.
#[inline(never)]
pub(super) fn grow<T>(items: &mut Vec<T>, length: usize, new: impl FnMut() -> T) {
    make_room(items, length);
    items.resize_with(length, new);
}
