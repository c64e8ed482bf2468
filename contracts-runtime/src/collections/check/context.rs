//! Who is reading. A [`View`](super::View) carries this, so no thread-local is needed.

use super::cycle::Trail;
use crate::collections::watch::{Column, Id, Lane, Place, Tables};
use crate::settings::ENABLED;

/// What a view knows of the check that it is part of. With neither lane nor trail, there is none.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Where reads are recorded, if the check is cached.
    pub(super) lane: Option<&'a Lane>,
    /// The calls under way that have no cell to mark them as running.
    pub(super) trail: Option<&'a Trail<'a>>,
    /// The column of the view's collection.
    pub(super) source: Column,
    /// The place of the result that is being worked out. It always depends on that.
    pub(super) own: Place,
}

impl<'a> Context<'a> {
    pub(super) const OUTSIDE: Self = Self {
        lane: None,
        trail: None,
        source: Tables::HOME,
        own: Place::NOWHERE,
    };

    pub(super) const UNCACHED: Self = Self {
        trail: Some(&Trail::START),
        ..Self::OUTSIDE
    };

    #[inline(always)]
    pub(super) fn new(lane: &'a Lane, source: Column, own: Place) -> Self {
        Self {
            lane: Some(lane),
            trail: None,
            source,
            own,
        }
    }

    /// Records a read. `locate` is given the likeliest place, and is called only if need be.
    #[inline(always)]
    pub(crate) fn read(self, locate: impl FnOnce(Place) -> Place) {
        if let Some(lane) = self.lane.filter(|_| ENABLED) {
            let place = locate(self.own);
            if place != self.own {
                lane.read(Id::new(self.source, place));
            }
        }
    }

    /// Panics as indexing a slice does. A rule may catch that, so it is a read.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn out_of_bounds(self, index: usize, length: usize) -> ! {
        #[cold]
        #[track_caller]
        fn panic(lane: Option<&Lane>, source: Column, index: usize, length: usize) -> ! {
            lane.inspect(|lane| lane.read(Id::new(source, Place::WHOLE)));
            panic!("index out of bounds: the len is {length} but the index is {index}")
        }
        panic(self.lane, self.source, index, length)
    }

    /// Moves on to a rule's next argument, whose column follows the last one's.
    #[inline(always)]
    pub(crate) fn next_source(&mut self) -> Self {
        self.source += 1;
        *self
    }
}
