//! The latest writes to one collection. It does not know who reads it: each reader keeps its own
//! position, and starts afresh if that has been dropped.

use super::place::Place;
use alloc::vec::Vec;
use core::mem;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A journal keeps at least this many writes, or one for every two places if that is more. So
/// starting afresh costs a reader no more than a constant for each write that it missed.
const LEAST_KEPT: usize = 128;

pub(super) struct Journal {
    places: Vec<Place>,
    /// How many writes came before those.
    dropped: u64,
    /// How many to keep. Zero if nobody has read it since writes were last dropped.
    kept: AtomicUsize,
}

impl Journal {
    pub(super) fn new() -> Self {
        Self {
            places: Vec::new(),
            dropped: 1,
            kept: AtomicUsize::new(0),
        }
    }

    #[inline]
    pub(super) fn note_if_room(&mut self, place: Place) -> bool {
        let has_room = self.places.len() != self.places.capacity();
        if has_room {
            self.places.push(place);
        }
        has_room
    }

    /// Whether anyone has read it since it was last cleared.
    #[inline]
    pub(super) fn is_followed(&self) -> bool {
        self.places.capacity() > 0 || self.kept.load(Relaxed) > 0
    }

    /// Grows, or drops the oldest writes. Returns false if it has no reader to do that for.
    pub(super) fn make_room(&mut self) -> bool {
        let (held, kept) = (self.places.len(), *self.kept.get_mut());
        if held / 2 < kept {
            self.places.reserve_exact(held.max(8));
        } else if mem::take(self.kept.get_mut()) > 0 {
            self.places.drain(..held - kept);
            self.dropped += (held - kept) as u64;
        }
        kept > 0
    }

    /// Drops all, and one write more, so that even a reader at the end has missed something.
    pub(super) fn clear(&mut self) {
        self.dropped += mem::take(&mut self.places).len() as u64 + 1;
        *self.kept.get_mut() = 0;
    }

    /// Moves `position` to the end, and gives the writes on the way if they are all known. A new
    /// reader starts at zero. The collection has so many `places`.
    #[inline]
    pub(super) fn read(&self, position: &mut u64, places: usize) -> Option<&[Place]> {
        self.kept.store(LEAST_KEPT.max(places / 2), Relaxed);
        let start = mem::replace(position, self.dropped + self.places.len() as u64);
        Some(&self.places[start.checked_sub(self.dropped)? as usize..])
    }
}
