//! What a rule has given at each place, and the sum of that.

use crate::collections::watch::{ArgumentIndex, Due, Id, Lane, Place, Table, slot};
use alloc::vec::Vec;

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
            #[inline(always)]
            fn widened(self) -> i128 {
                self as i128
            }
        }
    )*};
}

terms!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

pub(super) struct Terms<T> {
    /// By place. Past its end, and where there is no element, the term is zero.
    terms: Vec<T>,
    sum: i128,
    /// Where the tables keep what the rule was last given.
    pub(super) argument: ArgumentIndex,
}

impl<T: Term> Terms<T> {
    pub(super) fn new(argument: ArgumentIndex) -> Self {
        Self {
            terms: Vec::new(),
            sum: 0,
            argument,
        }
    }

    #[inline(always)]
    pub(super) fn sum(&self) -> i128 {
        self.sum
    }

    pub(super) fn get(&self, place: Place) -> T {
        self.terms.get(place.index()).copied().unwrap_or_default()
    }

    #[inline(always)]
    fn set(&mut self, place: Place, term: T) {
        let before = core::mem::replace(slot(&mut self.terms, place, T::default), term);
        self.sum += term.widened() - before.widened();
    }
}

/// Goes through the places where a rule is stale, and enters what it gives there.
pub(super) struct Pass<'a, P, T> {
    lane: &'a Lane,
    table: Table<P, Terms<T>>,
    due: Due,
    /// Whether any term may be other than zero. If not, a zero need not be entered.
    has_terms: bool,
}

impl<'a, P, T: Term> Pass<'a, P, T> {
    /// If terms are `never_negative`, a sum of zero says that all are.
    #[inline(always)]
    pub(super) fn begin(lane: &'a Lane, table: Table<P, Terms<T>>, never_negative: bool) -> Self {
        let mut tables = lane.tables.borrow_mut();
        Self {
            lane,
            table,
            has_terms: !never_negative || tables.values(table).sum != 0,
            due: tables.graph.take_due(table.column),
        }
    }

    /// The next place. What is read from now on counts for that.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Place> {
        let (place, cursor) = self.due.next()?;
        self.lane.cursor.set(cursor);
        Some(place)
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, place: Place, term: T) {
        let result = Id::new(self.table.column, place);
        if self.lane.has_read_otherwise() {
            let cell = self.due.cell(place);
            *cell = self.lane.rewrite(result, *cell);
        }
        self.set(place, term);
    }

    /// For a place with no element. Its edges stay for the next one, which often needs the same.
    #[inline(always)]
    pub(super) fn vacate(&mut self, place: Place) {
        self.set(place, T::default());
    }

    #[inline(always)]
    fn set(&mut self, place: Place, term: T) {
        if self.has_terms || term != T::default() {
            self.has_terms = true;
            let mut tables = self.lane.tables.borrow_mut();
            let (terms, graph) = tables.values_and_graph(self.table);
            terms.set(place, term);
            graph.hint(self.table.column, &terms.terms);
        }
    }

    #[inline(always)]
    pub(super) fn end(self) {
        (self.lane.tables.borrow_mut().graph).put_back(self.table.column, self.due);
    }
}
