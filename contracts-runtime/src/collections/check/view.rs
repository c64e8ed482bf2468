//! A collection as a rule or measure sees it.

use super::context::Context;
use crate::collections::watch::Place;
use core::fmt;

/// A tracked collection as a rule or measure sees it: what is read through the view is what the
/// result depends on.
///
/// A view has indexing, `get` and, on maps, `contains_key`. Finding nothing is a read too. It has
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
    pub(crate) context: Context<'a>,
}

impl<C> Copy for View<'_, C> {}

impl<C> Clone for View<'_, C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, C> View<'a, C> {
    #[inline(always)]
    pub(crate) fn new(collection: &'a C, context: Context<'a>) -> Self {
        Self {
            collection,
            context,
        }
    }

    #[inline(always)]
    pub(crate) fn outside(collection: &'a C) -> Self {
        Self::new(collection, Context::OUTSIDE)
    }

    /// The collection itself. The result then depends on all of it, and runs again after any write.
    #[inline]
    pub fn whole(self) -> &'a C {
        self.context.read(|_| Place::WHOLE);
        self.collection
    }
}

/// Reads the whole collection.
impl<C: fmt::Debug> fmt::Debug for View<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.whole().fmt(f)
    }
}
