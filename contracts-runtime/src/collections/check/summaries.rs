//! What a measure has given at each place.
//!
//! An unoptimized build does not inline these functions, which keeps their variables out of the
//! frames of a deep recursion.

use crate::cache::current;
use crate::collections::watch::{Column, Cursor, Id, Lane, Place, State, Table, slot};
use alloc::vec::Vec;

/// By place. One whose cell is not fresh is only waiting to be replaced.
type Summaries<V> = Vec<Option<V>>;

/// The summary that the measure `F` has at a place, if it is fresh. That counts as a read of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn remembered<F, V: Clone + 'static>(
    lane: &Lane,
    source: Column,
    place: Place,
) -> Option<V> {
    let mut tables = lane.tables.borrow_mut();
    let table = tables.find::<F, Summaries<V>>(source)?;
    let result = Id::new(table.column, place);
    let (summaries, graph) = tables.values_and_graph(table);
    if !graph.cell(result).is(State::Fresh) {
        return None;
    }
    let summary = summaries.get(place.index())?.as_ref()?.clone();
    drop(tables);
    current::count_hit();
    lane.read(result);
    Some(summary)
}

/// A run of the measure `F` at one place.
pub(super) struct Running<'a, F, V> {
    lane: &'a Lane,
    table: Table<F, Summaries<V>>,
    place: Place,
    /// Where its caller stood.
    caller: Cursor,
}

impl<'a, F, V: Clone + Send + 'static> Running<'a, F, V> {
    /// `None` if it is running there already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(lane: &'a Lane, source: Column, place: Place) -> Option<Self> {
        let mut tables = lane.tables.borrow_mut();
        let table = (tables.find(source)).unwrap_or_else(|| tables.add(source, false, Vec::new()));
        let cell = tables.graph.cell(Id::new(table.column, place));
        if cell.is(State::Running) {
            // Whoever catches the panic has a result that depends on where the check began.
            tables.is_torn = true;
            return None;
        }
        cell.set(State::Running);
        let caller = lane.cursor.replace(Cursor::new(*cell));
        Some(Self {
            lane,
            table,
            place,
            caller,
        })
    }

    /// Remembers the summary, which counts as the caller's read of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(self, summary: &V) {
        let Self {
            lane,
            table,
            place,
            caller,
        } = self;
        let result = Id::new(table.column, place);
        let mut tables = lane.tables.borrow_mut();
        let (summaries, graph) = tables.values_and_graph(table);
        *slot(summaries, place, || None) = Some(summary.clone());
        graph.hint(table.column, summaries);
        let cell = graph.cell(result);
        cell.set(State::Fresh);
        let cell = *cell;
        drop(tables);
        if lane.has_read_otherwise() {
            let cell = lane.rewrite(result, cell);
            *lane.tables.borrow_mut().graph.cell(result) = cell;
        }
        core::mem::forget(self);
        lane.cursor.set(caller);
        lane.read(result);
    }
}

/// The run has panicked. Its caller may catch that and go on, so the cell must stop running; and the
/// caller would be fresh above a stale cell, so the tables must not outlast this check.
impl<F, V> Drop for Running<'_, F, V> {
    #[cold]
    fn drop(&mut self) {
        let mut tables = self.lane.tables.borrow_mut();
        tables.graph.abandon(self.lane.cursor.replace(self.caller));
        (tables.graph.cell(Id::new(self.table.column, self.place))).set(State::Stale);
        tables.is_torn = true;
    }
}
