//! Gives each check that is running on a collection its own tables, so that none ever waits:
//! not for another thread, and not for the rule that it was called from.

use super::Tables;
use super::once::OnceBox;
use core::cell::RefCell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};

/// With this many checks running on one collection, a further one runs uncached.
const MOST_LANES: usize = 32;

pub(super) struct Lanes(OnceBox<Lane>);

struct Lane {
    is_taken: AtomicBool,
    tables: RefCell<Tables>,
    others: Lanes,
}

// SAFETY: `tables` is `Send`, and is reached only through the one `Lease` that set `is_taken`.
unsafe impl Sync for Lane {}

/// The sole use of some tables.
pub(crate) struct Lease<'a> {
    is_taken: &'a AtomicBool,
    tables: &'a RefCell<Tables>,
}

impl Lanes {
    pub(super) const fn new() -> Self {
        Self(OnceBox::new())
    }

    #[inline(always)]
    pub(super) fn lease(&self) -> Option<Lease<'_>> {
        let mut lanes = self;
        for _ in 0..MOST_LANES {
            let lane = lanes.0.get_or_init(|| Lane {
                is_taken: AtomicBool::new(false),
                tables: RefCell::new(Tables::new()),
                others: Self::new(),
            });
            if !lane.is_taken.swap(true, Acquire) {
                return Some(Lease {
                    is_taken: &lane.is_taken,
                    tables: &lane.tables,
                });
            }
            lanes = &lane.others;
        }
        None
    }
}

impl Lease<'_> {
    #[inline(always)]
    pub(crate) fn tables(&self) -> &RefCell<Tables> {
        self.tables
    }
}

impl Drop for Lease<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.is_taken.store(false, Release);
    }
}
