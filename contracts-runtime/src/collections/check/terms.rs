//! What a rule has given at each place, and the sum of that.

use super::view::ReadContext;
use crate::collections::watch::{
    CellId, CheckState, Place, ResultTables, StaleCells, TableName, grown_to,
};
use alloc::vec::Vec;
use core::{marker::PhantomData, mem};

/// What `total` can add up without overflow.
#[diagnostic::on_unimplemented(
    message = "`total` cannot add up a `{Self}`",
    note = "its rule gives a `bool`, or an integer of up to 64 bits"
)]
pub trait Term: Copy + Default + PartialEq + Send + 'static {
    fn widened(self) -> i128;
}

macro_rules! terms {
    ($($term:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Term for $term {
            #[inline]
            fn widened(self) -> i128 {
                self as i128
            }
        }
    )*};
}

terms!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// What a rule has given for one argument.
#[derive(Default)]
pub(super) struct Terms<T> {
    /// By place. Past its end, and where there is no element, the term is zero.
    terms: Vec<T>,
    pub(super) sum: i128,
}

impl<T: Term> Terms<T> {
    pub(super) fn get(&self, place: Place) -> T {
        self.terms.get(place.index()).copied().unwrap_or_default()
    }
}

/// Goes through the places where a rule is stale, and enters what it gives there.
pub(super) struct Pass<'a, T> {
    state: &'a CheckState,
    table: TableName,
    /// Nothing reads a rule, so its cells can be away from the graph while it runs.
    stale: StaleCells,
    /// While all is well `every` has only zeros, which need not be entered.
    has_terms: bool,
    term: PhantomData<T>,
}

impl<'a, T: Term> Pass<'a, T> {
    #[inline(always)]
    pub(super) fn begin(state: &'a CheckState, table: TableName, is_every: bool) -> Self {
        let mut tables = state.tables.borrow_mut();
        Self {
            state,
            table,
            has_terms: !is_every || tables.values::<Terms<T>>(table).0.sum != 0,
            term: PhantomData,
            stale: tables.graph.take_stale(table.column),
        }
    }

    /// The next place. What is read from now on counts for that.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Place> {
        let (place, cursor) = self.stale.next()?;
        self.state.cursor.set(cursor);
        Some(place)
    }

    /// For the rule's view, and for its argument, whose collections have the columns after its own.
    #[inline]
    pub(super) fn contexts(&self, place: Place) -> (ReadContext<'a>, ReadContext<'a>) {
        let own = ReadContext::new(self.state, ResultTables::HOME, place);
        (
            own,
            ReadContext::new(self.state, self.table.column, Place::NOWHERE),
        )
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, place: Place, term: T) {
        if self.state.has_read_otherwise() {
            let result = CellId::new(self.table.column, place);
            self.state.rewrite(result, self.stale.cell(place));
        }
        self.set(place, term);
    }

    /// For a place with no element. Its edges stay for the next one, which often needs the same.
    #[inline]
    pub(super) fn vacate(&mut self, place: Place) {
        self.set(place, T::default());
    }

    #[inline(always)]
    fn set(&mut self, place: Place, term: T) {
        if self.has_terms || term != T::default() {
            self.has_terms = true;
            Self::set_term(self.state, self.table, place, term);
        }
    }

    /// Kept out of the loop, which then has registers enough.
    #[inline(never)]
    fn set_term(state: &CheckState, table: TableName, place: Place, term: T) {
        let mut tables = state.tables.borrow_mut();
        let (terms, graph) = tables.values::<Terms<T>>(table);
        let before = mem::replace(grown_to(&mut terms.terms, place, T::default), term);
        terms.sum += term.widened() - before.widened();
        graph.hint(table.column, &terms.terms);
    }

    #[inline(always)]
    pub(super) fn end(self) {
        (self.state.tables.borrow_mut().graph).put_back(self.table.column, self.stale);
    }
}
