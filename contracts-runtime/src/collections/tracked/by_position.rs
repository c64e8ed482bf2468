//! Places for a queue, which its elements keep while others come and go at the ends.

use super::{Numbering, Touched, TrackedContainer};
use crate::collections::watch::{Place, Watch, Watched, grown_to};
use alloc::collections::VecDeque;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// Names an element of a [`TrackedVecDeque`](crate::TrackedVecDeque) to its rules and measures.
///
/// Unlike an index, it stays the same while other elements come and go at the ends. With the `off`
/// feature it does not. Positions nearer the front are less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub(crate) i64);

/// How a queue is tracked: by [`Position`].
pub struct ByPosition {
    /// That of the front element.
    front: i64,
    /// From the first write that a check has to hear of. Until then, a place is an index.
    table: Option<Box<PositionTable>>,
}

struct PositionTable {
    /// By index.
    places: VecDeque<Place>,
    front: i64,
    /// By place.
    positions: Vec<Option<i64>>,
    free: Vec<Place>,
}

/// Whether there is an element at a position. It keeps clear of the indices, whose presence a check
/// takes to have changed when there are more places.
#[inline]
fn presence(at: i64) -> Place {
    Place::presence((at as usize).wrapping_add(2 * Place::LIMIT))
}

impl Numbering for ByPosition {
    const NEW: Self = Self {
        front: 0,
        table: None,
    };

    fn clear(&mut self) {
        self.table = None;
    }
}

impl<T> TrackedContainer<VecDeque<T>, ByPosition> {
    #[inline]
    pub(crate) fn front_position(&self) -> i64 {
        self.numbering().map_or(0, |it| it.front)
    }

    /// The index of a position, if the queue has an element there.
    #[inline]
    pub(crate) fn index_of(&self, at: Position) -> Option<usize> {
        let index = at.0.wrapping_sub(self.front_position()) as u64;
        (index < self.plain.len() as u64).then_some(index as usize)
    }

    #[inline]
    fn table(&self) -> Option<&PositionTable> {
        self.numbering()?.table.as_deref()
    }

    /// `None` after a drain that was leaked, and so left fewer elements than it said.
    #[inline]
    pub(crate) fn numbered(&self) -> Option<Watched<'_>> {
        let places = match self.table() {
            Some(table) if table.places.len() != self.plain.len() => return None,
            Some(table) => table.positions.len(),
            None => self.plain.len(),
        };
        let (watch, vacated) = (self.tracking()?.0, None);
        Some(Watched {
            watch,
            places,
            vacated,
        })
    }

    #[inline]
    pub(crate) fn position_at(&self, place: Place) -> Option<Position> {
        let index = place.index();
        match self.table() {
            Some(table) => (*table.positions.get(index)?).map(Position),
            None => {
                (index < self.plain.len()).then(|| Position(self.front_position() + index as i64))
            }
        }
    }

    /// The place of a position, or of its absence.
    #[inline]
    pub(crate) fn place(&self, at: Position) -> Place {
        match (self.index_of(at), self.table()) {
            (None, _) => presence(at.0),
            (Some(index), Some(table)) => table.places[index],
            (Some(index), None) => Place::at(index),
        }
    }

    /// Runs a write that may change the elements at the `written` indices. After it, what was the
    /// front is `shift` indices further on, and there are as many elements as `length` says of its result.
    #[inline]
    pub(crate) fn modify_ends<'a, R>(
        &'a mut self,
        written: [Range<usize>; 2],
        shift: isize,
        write: impl FnOnce(&'a mut VecDeque<T>) -> (R, usize),
    ) -> R {
        let before = self.front_position();
        let after = before - shift as i64;
        self.tracking
            .iter_mut()
            .for_each(|it| it.numbering.front = after);
        self.modify(|queue, touched| {
            touched.note(|watch, it| it.begin(before, queue.len(), written, watch));
            let (result, length) = write(queue);
            touched.ends(after, length);
            result
        })
    }
}

impl ByPosition {
    fn begin(
        &mut self,
        front: i64,
        length: usize,
        written: [Range<usize>; 2],
        watch: &mut Watch,
    ) -> bool {
        if !watch.is_followed() {
            return watch.give_up();
        }
        let table = self.table.get_or_insert_with(|| {
            Box::new(PositionTable {
                places: (0..length).map(Place::at).collect(),
                front,
                positions: (front..).take(length).map(Some).collect(),
                free: Vec::new(),
            })
        });
        if table.places.len() != length {
            return watch.give_up();
        }
        written.into_iter().all(|range| {
            (range.start..range.end.min(length)).all(|index| watch.note(table.places[index]))
        })
    }
}

impl Touched<'_, ByPosition> {
    #[inline]
    fn ends(&mut self, front: i64, length: usize) {
        self.note(|watch, it| {
            it.table
                .as_mut()
                .is_some_and(|it| it.move_ends(front, length, watch))
        });
    }
}

/// Each of these gives false if it has reset the watch.
impl PositionTable {
    /// A write moves each end only one way, and takes from the front only what is there.
    fn move_ends(&mut self, front: i64, length: usize, watch: &mut Watch) -> bool {
        let mut is_noted = true;
        while is_noted && self.front < front {
            self.front += 1;
            is_noted = self
                .places
                .pop_front()
                .is_some_and(|it| self.leave(it, watch))
                || watch.give_up();
        }
        while is_noted && self.front > front {
            self.front -= 1;
            is_noted = self.enter(self.front, VecDeque::push_front, watch);
        }
        while is_noted && self.places.len() > length {
            is_noted = self
                .places
                .pop_back()
                .is_some_and(|it| self.leave(it, watch));
        }
        while is_noted && self.places.len() < length {
            is_noted = self.enter(front + self.places.len() as i64, VecDeque::push_back, watch);
        }
        is_noted
    }

    #[inline]
    fn enter(&mut self, at: i64, push: fn(&mut VecDeque<Place>, Place), watch: &mut Watch) -> bool {
        let place = self.free.pop().unwrap_or(Place::at(self.positions.len()));
        *grown_to(&mut self.positions, place, || None) = Some(at);
        push(&mut self.places, place);
        watch.note(place) && watch.note(presence(at))
    }

    #[inline]
    fn leave(&mut self, place: Place, watch: &mut Watch) -> bool {
        self.positions[place.index()] = None;
        self.free.push(place);
        watch.note(place)
    }
}
