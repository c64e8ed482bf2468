//! The latest writes to one collection. It does not know who reads it: each reader keeps its own
//! position, and starts afresh if that has been dropped.

use super::place::Place;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// A journal keeps at least this many writes, or one for every two elements if that is more. So
/// starting afresh costs a reader no more than a constant for each write that it missed.
const LEAST_KEPT: usize = 128;

pub(crate) struct Journal {
    places: Vec<Place>,
    /// How many writes came before those.
    dropped: usize,
    /// Whether anyone has read it since writes were last dropped.
    is_read: AtomicBool,
    /// No other journal has ever had it. But numbers of 32 bits may run out.
    number: usize,
}

/// How far someone has read in which journal.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Position {
    pub(super) journal: usize,
    pub(super) writes: usize,
}

impl Journal {
    pub(super) const UNNUMBERED: usize = usize::MAX;

    pub(super) fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        Self {
            places: Vec::new(),
            dropped: 0,
            is_read: AtomicBool::new(true),
            number: (NEXT.fetch_update(Relaxed, Relaxed, |it| it.checked_add(1)))
                .unwrap_or(Self::UNNUMBERED),
        }
    }

    /// Notes a write to a collection of `size` elements. If it does not, the journal must go.
    #[inline(always)]
    #[must_use]
    pub(crate) fn note(&mut self, place: Place, size: usize) -> bool {
        self.note_if_room([place]) || self.note_when_full(place, size)
    }

    #[inline(always)]
    pub(super) fn note_if_room<const N: usize>(&mut self, places: [Place; N]) -> bool {
        let has_room = self.places.capacity() - self.places.len() >= N;
        if has_room {
            self.places.extend_from_slice(&places);
        }
        has_room
    }

    #[cold]
    fn note_when_full(&mut self, place: Place, size: usize) -> bool {
        let (held, kept) = (self.places.len(), LEAST_KEPT.max(size / 2));
        if held / 2 < kept {
            self.places.reserve_exact(held.max(8));
        } else if core::mem::take(self.is_read.get_mut()) && self.dropped < usize::MAX / 2 {
            self.places.drain(..held - kept);
            self.dropped += held - kept;
        } else {
            return false;
        }
        self.places.push(place);
        true
    }

    #[inline(always)]
    pub(super) fn end(&self) -> Position {
        Position {
            journal: self.number,
            writes: self.dropped + self.places.len(),
        }
    }

    /// Moves `position` to the end, and gives the writes on the way if they are all known.
    #[inline(always)]
    pub(super) fn read(&self, position: &mut Position) -> Option<&[Place]> {
        self.is_read.store(true, Relaxed);
        let start = core::mem::replace(position, self.end());
        let skipped = start.writes.checked_sub(self.dropped)?;
        (start.journal == position.journal).then(|| &self.places[skipped..])
    }
}
