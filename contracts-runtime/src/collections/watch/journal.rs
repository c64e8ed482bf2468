//! The latest writes to one collection. It does not know who reads it: each reader keeps its own
//! position, and starts afresh if that has been dropped.

use super::Place;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A journal keeps at least this many writes, or one for every two elements if that is more. So
/// starting afresh costs a reader no more than a constant for each write that it missed.
const LEAST_KEPT: usize = 128;

pub struct Journal {
    places: Vec<Place>,
    /// How many writes came before those.
    dropped: u64,
    /// Whether anyone has read it since writes were last dropped.
    is_read: AtomicBool,
    /// A position holds a clone, so no later journal can have this address.
    identity: Arc<()>,
}

/// How far someone has read in which journal.
#[derive(Default)]
pub(super) struct Position {
    journal: Option<Arc<()>>,
    writes: u64,
}

impl Journal {
    pub(super) fn new() -> Self {
        Self {
            places: Vec::new(),
            dropped: 0,
            is_read: AtomicBool::new(true),
            identity: Arc::new(()),
        }
    }

    /// Notes a write to a collection of `size` elements, unless nobody reads the journal any more.
    #[inline(always)]
    #[must_use]
    pub(crate) fn note(&mut self, place: Place, size: usize) -> bool {
        if self.places.len() == self.places.capacity() {
            return self.note_when_full(place, size);
        }
        self.places.push(place);
        true
    }

    #[cold]
    fn note_when_full(&mut self, place: Place, size: usize) -> bool {
        let (held, kept) = (self.places.len(), LEAST_KEPT.max(size / 2));
        if held < 2 * kept {
            self.places.reserve_exact(held.max(8));
        } else if core::mem::take(self.is_read.get_mut()) {
            self.places.drain(..held - kept);
            self.dropped += (held - kept) as u64;
        } else {
            return false;
        }
        self.places.push(place);
        true
    }

    #[inline(always)]
    fn writes(&self) -> u64 {
        self.dropped + self.places.len() as u64
    }

    #[inline(always)]
    fn is_read_by(&self, position: &Position) -> bool {
        (position.journal.as_ref()).is_some_and(|it| Arc::ptr_eq(it, &self.identity))
    }

    #[inline(always)]
    pub(super) fn ends_at(&self, position: &Position) -> bool {
        self.is_read_by(position) && position.writes == self.writes()
    }

    /// Moves `position` to the end, and gives the writes on the way if they are all known.
    #[inline]
    pub(super) fn read(&self, position: &mut Position) -> Option<&[Place]> {
        self.is_read.store(true, Relaxed);
        let start = core::mem::replace(&mut position.writes, self.writes());
        if !self.is_read_by(position) {
            position.journal = Some(self.identity.clone());
            return None;
        }
        Some(&self.places[start.checked_sub(self.dropped)? as usize..])
    }
}
