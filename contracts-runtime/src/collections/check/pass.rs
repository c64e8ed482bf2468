//! Goes through the places where a rule is stale, and enters what it gives there.

use super::terms::{Term, Terms};
use super::view::ReadContext;
use crate::collections::watch::{CellId, CheckState, Place, ResultTables, StaleCells, TableName};
use core::marker::PhantomData;

pub(super) struct Pass<'a, T, const IS_EVERY: bool> {
    state: &'a CheckState,
    table: TableName,
    /// Nothing reads a rule, so its cells can be away from the graph while it runs.
    stale: StaleCells,
    /// While all is well `every` has only zeros, which need not be entered.
    has_terms: bool,
    term: PhantomData<T>,
}

impl<'a, T: Term, const IS_EVERY: bool> Pass<'a, T, IS_EVERY> {
    #[inline(always)]
    pub(super) fn begin(state: &'a CheckState, table: TableName, has_terms: bool) -> Self {
        Self {
            state,
            table,
            stale: state.tables.borrow_mut().graph.take_stale(table.column),
            has_terms,
            term: PhantomData,
        }
    }

    /// The next place. What is read from now on counts for that.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Place> {
        let (place, cursor) = self.stale.next()?;
        self.state.cursor.set(cursor);
        Some(place)
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, place: Place, term: T) {
        if self.state.has_read_otherwise() {
            let result = CellId::new(self.table.column, place);
            self.state.rewrite(result, self.stale.cell(place));
        }
        self.set(place, term);
    }

    /// By itself, for a place with no element. Its edges stay for the next, which often needs the same.
    #[inline(always)]
    pub(super) fn set(&mut self, place: Place, term: T) {
        if !IS_EVERY || self.has_terms || term != T::default() {
            self.has_terms = true;
            Self::set_term(self.state, self.table, place, term);
        }
    }

    /// Kept out of the loop, which then has registers enough.
    #[inline(never)]
    fn set_term(state: &CheckState, table: TableName, place: Place, term: T) {
        let mut tables = state.tables.borrow_mut();
        let (terms, graph) = tables.values::<Terms<T>>(table);
        if IS_EVERY {
            terms.sum[0] = terms.failures.set(place, term != T::default());
        } else {
            terms.set(place, term);
            graph.hint(table.column, &terms.terms);
        }
    }

    #[inline(always)]
    pub(super) fn end(self) {
        (self.state.tables.borrow_mut().graph).put_back(self.table.column, self.stale);
    }
}

/// For a rule's view at `place`, and for its argument, whose collections have the columns after its own.
#[inline]
pub(super) fn contexts(state: &CheckState, table: TableName, place: Place) -> [ReadContext<'_>; 2] {
    let own = ReadContext::new(state, ResultTables::HOME, place);
    [own, ReadContext::new(state, table.column, Place::NOWHERE)]
}
