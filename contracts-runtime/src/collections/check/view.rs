//! A collection as a rule or measure sees it.

use super::cycle::CallChain;
use crate::collections::watch::{CellId, CheckState, Column, Place, ResultTables};
use crate::contract::cost::{Cause, IS_WATCHED};
use crate::settings::ENABLED;
use core::fmt;

/// A tracked collection as a rule or measure sees it: what is read through the view is what the
/// result depends on.
///
/// A view has indexing, `get` and, on maps, `contains_key`; a set's has `contains`. Those of the
/// B-trees and the queue also have `before` and `after`.
/// Finding nothing is a read too. It has
/// no `len`, which would tie every element to every push: `get(at + 1)` tells whether `at` is last.
///
/// ```
/// use contracts_runtime::{TrackedVec, View, measure};
///
/// /// How far `at` is from the root of a forest in which each node names its parent.
/// #[measure]
/// fn depth(parents: View<'_, TrackedVec<Option<usize>>>, at: usize) -> u32 {
///     parents[at].map_or(0, |parent| 1 + depth(parents, parent))
/// }
///
/// let mut parents = TrackedVec::from([None, Some(0), Some(1)]);
/// assert_eq!(depth(parents.view(), 2), 2);
/// parents[2] = Some(0);
/// assert!(parents.every(|parents, at| depth(parents, at) < 2));
/// ```
pub struct View<'a, C> {
    pub(crate) collection: &'a C,
    pub(crate) context: ReadContext<'a>,
}

impl<C> Copy for View<'_, C> {}

impl<C> Clone for View<'_, C> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, C> View<'a, C> {
    #[inline]
    pub(crate) fn new(collection: &'a C, context: ReadContext<'a>) -> Self {
        Self {
            collection,
            context,
        }
    }

    #[inline]
    pub(crate) fn outside(collection: &'a C) -> Self {
        Self::new(collection, ReadContext::OUTSIDE)
    }

    /// The collection itself. The result then depends on all of it, and runs again after any write.
    #[inline]
    pub fn whole(self) -> &'a C {
        self.context.read(|_| Place::WHOLE);
        self.context.suspect(Cause::Whole);
        self.collection
    }
}

/// Reads the whole collection.
impl<C: fmt::Debug> fmt::Debug for View<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.whole().fmt(f)
    }
}

/// What a view knows of the check that it is part of, so that no thread-local is needed. With neither
/// state nor calls, there is none.
#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    /// Where reads are recorded, if the check is cached.
    pub(super) state: Option<&'a CheckState>,
    /// The calls under way that have no cell to mark them as running.
    pub(super) calls: Option<&'a CallChain<'a>>,
    /// The column of the view's collection.
    pub(super) source: Column,
    /// The place of the result that is being worked out. It always depends on that.
    pub(super) own: Place,
}

impl<'a> ReadContext<'a> {
    pub(super) const OUTSIDE: Self = Self {
        state: None,
        calls: None,
        source: ResultTables::HOME,
        own: Place::NOWHERE,
    };

    pub(super) const UNCACHED: Self = Self {
        calls: Some(&CallChain::START),
        ..Self::OUTSIDE
    };

    #[inline]
    pub(super) fn new(state: &'a CheckState, source: Column, own: Place) -> Self {
        Self {
            state: Some(state),
            calls: None,
            source,
            own,
        }
    }

    /// Records a read. `locate` is given the likeliest place, and is called only if need be.
    #[inline(always)]
    pub(crate) fn read(self, locate: impl FnOnce(Place) -> Place) {
        if let Some(state) = self.state.filter(|_| ENABLED) {
            let place = locate(self.own);
            if place != self.own {
                state.read(CellId::new(self.source, place));
            }
        }
    }

    /// Notes a read that may make the result run again after writes that do not bear on it.
    #[inline]
    pub(crate) fn suspect(self, cause: Cause) {
        if let Some(state) = self.state.filter(|_| IS_WATCHED) {
            (state.tables.borrow_mut().effort.iter_mut()).for_each(|it| it.wide_read = Some(cause));
        }
    }

    /// Moves on to a rule's next argument, whose column follows the last one's.
    #[inline]
    pub(crate) fn next_source(&mut self) -> Self {
        self.source += 1;
        *self
    }
}
