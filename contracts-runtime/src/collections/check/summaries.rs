//! What a measure has given at each place.
//!
//! An unoptimized build does not inline these functions, which keeps their variables out of the
//! frames of a deep recursion.

use crate::cache::current;
use crate::collections::watch::{
    CellId, CheckState, Column, Freshness, Place, ReadCursor, ResultTable, grown_to,
};
use alloc::vec::Vec;

/// The summaries are by place. One whose cell is not fresh is only waiting to be replaced.
pub(super) type SummaryTable<F, V> = ResultTable<F, Vec<Option<V>>>;

/// The summary that the measure `F` has at a place, if it is fresh. That counts as a read of it.
/// Otherwise, the table in which it belongs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn remembered<F, V: Clone + Send + 'static>(
    state: &CheckState,
    source: Column,
    place: Place,
) -> Result<V, SummaryTable<F, V>> {
    let mut tables = state.tables.borrow_mut();
    let Some((table, summaries)) = tables.each::<F, Vec<Option<V>>>(source).next() else {
        return Err(tables.add(source, false, Vec::new()));
    };
    let result = CellId::new(table.column, place);
    let summary = match summaries.get(place.index()) {
        Some(Some(summary)) if tables.graph.is_fresh(result) => summary.clone(),
        _ => return Err(table),
    };
    drop(tables);
    current::count_hit();
    state.read(result);
    Ok(summary)
}

/// A run of the measure `F` at one place.
pub(super) struct MeasureRun<'a, F, V> {
    state: &'a CheckState,
    table: SummaryTable<F, V>,
    place: Place,
    /// Where its caller stood.
    caller: ReadCursor,
}

impl<'a, F, V: Clone + Send + 'static> MeasureRun<'a, F, V> {
    /// `None` if it is running there already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(
        state: &'a CheckState,
        table: SummaryTable<F, V>,
        place: Place,
    ) -> Option<Self> {
        let mut tables = state.tables.borrow_mut();
        let cell = tables.graph.cell(CellId::new(table.column, place));
        if cell.is(Freshness::Running) {
            // Whoever catches the panic has a result that depends on where the check began.
            tables.is_torn = true;
            return None;
        }
        cell.set(Freshness::Running);
        let caller = state.cursor.replace(ReadCursor::new(*cell));
        Some(Self {
            state,
            table,
            place,
            caller,
        })
    }

    /// Remembers the summary, which counts as the caller's read of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(self, summary: &V) {
        let Self {
            state,
            table,
            place,
            caller,
        } = self;
        let result = CellId::new(table.column, place);
        let mut tables = state.tables.borrow_mut();
        let (summaries, graph) = tables.values(table);
        *grown_to(summaries, place, || None) = Some(summary.clone());
        graph.hint(table.column, summaries);
        let cell = graph.cell(result);
        cell.set(Freshness::Fresh);
        let cell = *cell;
        drop(tables);
        if state.has_read_otherwise() {
            let cell = state.rewrite(result, cell);
            *state.tables.borrow_mut().graph.cell(result) = cell;
        }
        core::mem::forget(self);
        state.cursor.set(caller);
        state.read(result);
    }
}

/// The run has panicked. Its caller may catch that and go on, so the cell must stop running; and the
/// caller would be fresh above a stale cell, so the tables must not outlast this check.
impl<F, V> Drop for MeasureRun<'_, F, V> {
    #[cold]
    fn drop(&mut self) {
        let mut tables = self.state.tables.borrow_mut();
        tables.graph.abandon(self.state.cursor.replace(self.caller));
        (tables
            .graph
            .cell(CellId::new(self.table.column, self.place)))
        .set(Freshness::Stale);
        tables.is_torn = true;
    }
}
