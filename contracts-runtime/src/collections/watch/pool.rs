//! Gives each check that is running on a collection its own tables, so that none ever waits:
//! not for another thread, and not for the rule that it was called from.

use super::once::OnceBox;
use super::state::CheckState;
use super::tables::ResultTables;
use crate::cache::try_lock::{TryLock, TryLockGuard};

/// With this many checks running on one collection, a further one runs uncached.
const MOST_STATES: usize = 32;

pub(crate) struct StatePool(OnceBox<PooledState>);

struct PooledState {
    state: TryLock<CheckState>,
    others: StatePool,
}

/// The sole use of a [`CheckState`].
pub(crate) type Lease<'a> = TryLockGuard<'a, CheckState>;

impl StatePool {
    pub(super) const fn new() -> Self {
        Self(OnceBox::new())
    }

    pub(crate) fn lease(&self) -> Option<Lease<'_>> {
        let mut pool = self;
        for _ in 0..MOST_STATES {
            let pooled = pool.0.get_or_init(|| PooledState {
                state: TryLock::new(CheckState::new()),
                others: Self::new(),
            });
            if let Some(lease) = pooled.state.try_lock() {
                return Some(lease);
            }
            pool = &pooled.others;
        }
        None
    }

    /// The tables that checks mostly use.
    #[inline]
    pub(super) fn first_mut(&mut self) -> Option<&mut ResultTables> {
        Some(self.0.get_mut()?.state.get_mut().tables.get_mut())
    }
}
