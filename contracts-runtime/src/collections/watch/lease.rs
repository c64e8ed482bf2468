//! Gives each check that is running on a collection its own tables, so that none ever waits:
//! not for another thread, and not for the rule that it was called from.

use super::lane::Lane;
use super::once::OnceBox;
use super::tables::Tables;
use super::{Stamp, Watched};
use core::any::TypeId;
use core::ptr;

use core::ops::Deref;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};

/// With this many checks running on one collection, a further one runs uncached.
const MOST_LANES: usize = 32;

pub(super) struct Lanes(OnceBox<Link>);

struct Link {
    is_taken: AtomicBool,
    lane: Lane,
    others: Lanes,
}

// SAFETY: `lane` is `Send`, and is reached only through the one `Lease` that set `is_taken`.
unsafe impl Sync for Link {}

/// The sole use of a lane.
pub(crate) struct Lease<'a>(&'a Link);

impl Lanes {
    pub(super) const fn new() -> Self {
        Self(OnceBox::new())
    }

    #[inline(always)]
    pub(super) fn lease(&self) -> Option<Lease<'_>> {
        (self.0.get().and_then(Link::take)).or_else(|| self.lease_any())
    }

    /// The tables that checks mostly use.
    #[inline(always)]
    pub(super) fn first_mut(&mut self) -> Option<&mut Tables> {
        Some(self.0.get_mut()?.lane.tables.get_mut())
    }

    #[cold]
    fn lease_any(&self) -> Option<Lease<'_>> {
        let mut lanes = self;
        (0..MOST_LANES).find_map(|_| {
            let link = lanes.0.get_or_init(Link::new);
            lanes = &link.others;
            link.take()
        })
    }
}

impl Link {
    fn new() -> Self {
        Self {
            is_taken: AtomicBool::new(false),
            lane: Lane::new(),
            others: Lanes::new(),
        }
    }

    #[inline(always)]
    fn take(&self) -> Option<Lease<'_>> {
        (!self.is_taken.swap(true, Acquire)).then(|| Lease(self))
    }
}

impl Lease<'_> {
    /// Posts a rule's sum, if this is the first lane of `home`: only one check may post at a time.
    #[inline(always)]
    pub(crate) fn post(&self, home: Watched<'_>, rule: TypeId, stamp: impl Stamp, sum: i128) {
        if (home.watch.lanes.0.get()).is_some_and(|first| ptr::eq(first, self.0)) {
            home.watch.board.post(rule, stamp, sum);
        }
    }
}

impl Deref for Lease<'_> {
    type Target = Lane;

    #[inline(always)]
    fn deref(&self) -> &Lane {
        &self.0.lane
    }
}

impl Drop for Lease<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.is_taken.store(false, Release);
    }
}
