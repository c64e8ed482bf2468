//! What a measure has given at each place.
//!
//! An unoptimized build does not inline these functions, which keeps their variables out of the
//! frames of a deep recursion.

use crate::cache::current;
use crate::collections::watch::{
    AnyValues, CellId, CheckState, Column, Freshness, Owner, Place, ReadCursor, TableName, grown_to,
};
use alloc::vec::Vec;

/// By place. One whose cell is not fresh is only waiting to be replaced.
type Summaries<V> = Vec<Option<V>>;

/// The summary that the measure `F` has at a place, if it is fresh. That counts as a read of it.
/// Otherwise, the table in which it belongs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn remembered<F, V: Clone + Send + 'static>(
    state: &CheckState,
    source: Column,
    place: Place,
) -> Result<V, TableName> {
    let mut tables = state.tables.borrow_mut();
    let Some(table) = tables.find(typeid::of::<F>(), &(), source) else {
        let owner = Owner::new(typeid::of::<F>(), ());
        return Err(tables.add(owner, source, false, AnyValues::new::<Summaries<V>>()));
    };
    let result = CellId::new(table.column, place);
    if !tables.graph.cell(result).is(Freshness::Fresh) {
        return Err(table);
    }
    let (summaries, _) = tables.values::<Summaries<V>>(table);
    let summary = summaries[place.index()].clone().ok_or(table)?;
    drop(tables);
    current::count_hit();
    state.read(result);
    Ok(summary)
}

/// A run of a measure at one place.
pub(super) struct MeasureRun<'a> {
    state: &'a CheckState,
    result: CellId,
    /// Where its caller stood.
    caller: ReadCursor,
}

impl<'a> MeasureRun<'a> {
    /// `None` if it is running there already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(state: &'a CheckState, result: CellId) -> Option<Self> {
        let mut tables = state.tables.borrow_mut();
        let cell = tables.graph.cell(result);
        if cell.is(Freshness::Running) {
            // Whoever catches the panic has a result that depends on where the check began.
            tables.is_torn = true;
            return None;
        }
        cell.set(Freshness::Running);
        let caller = state.cursor.replace(ReadCursor::new(*cell));
        Some(Self {
            state,
            result,
            caller,
        })
    }

    /// Remembers the summary, which counts as the caller's read of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish<V: Clone + 'static>(self, table: TableName, summary: &V) {
        let (state, result, caller) = (self.state, self.result, self.caller);
        let mut tables = state.tables.borrow_mut();
        let (summaries, graph) = tables.values::<Summaries<V>>(table);
        if result.place().index() >= summaries.len() {
            grown_to(summaries, result.place(), || None);
            graph.hint(table.column, summaries);
        }
        summaries[result.place().index()] = Some(summary.clone());
        graph.finish(result, state.cursor.replace(caller));
        drop(tables);
        core::mem::forget(self);
        state.read(result);
    }
}

/// The run has panicked. Its caller may catch that and go on, so the cell must stop running; and the
/// caller would be fresh above a stale cell, so the tables must not outlast this check.
impl Drop for MeasureRun<'_> {
    #[cold]
    fn drop(&mut self) {
        let mut tables = self.state.tables.borrow_mut();
        tables.graph.abandon(self.state.cursor.replace(self.caller));
        tables.graph.cell(self.result).set(Freshness::Stale);
        tables.is_torn = true;
    }
}
