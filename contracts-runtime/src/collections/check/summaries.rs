//! What a measure has given at each place.
//!
//! An unoptimized build does not inline these functions, which keeps their variables out of the
//! frames of a deep recursion.

use crate::cache::current;
use crate::collections::watch::{
    AnyValues, CellId, CheckState, Column, Freshness, KEPT_ARGUMENTS, Owner, Place, ReadCursor,
    ResultTables, TableName, grown_to,
};
use alloc::vec::Vec;

/// By place. One whose cell is not fresh is only waiting to be replaced.
struct Summaries<I, V> {
    summaries: Vec<Option<V>>,
    /// The values that each is for, if the measure takes any. It then has a few such tables.
    values: Vec<Option<I>>,
}

impl<I, V> Default for Summaries<I, V> {
    fn default() -> Self {
        let (summaries, values) = (Vec::new(), Vec::new());
        Self { summaries, values }
    }
}

pub(super) enum Recalled<'a, V> {
    /// That counts as a read of it.
    Fresh(V),
    /// It has been marked as running.
    Due(MeasureRun<'a>),
    Running,
    /// It is running here in all of its tables, with other values.
    NoRoom,
}

/// What the measure `F` has at a place of the collection `source`, for these further views and values.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn recall<F, I, V, const N: usize>(
    state: &CheckState,
    source: Column,
    views: [Column; N],
    values: I,
    place: Place,
) -> Recalled<'_, V>
where
    I: Copy + Eq + Send + 'static,
    V: Clone + Send + 'static,
{
    let mut tables = state.tables.borrow_mut();
    let (table, evicts) = if size_of::<I>() == 0 {
        (table_of::<F, I, V, N>(&mut tables, source, views, 0), false)
    } else {
        let Some(chosen) = choose::<F, I, V, N>(&mut tables, source, views, values, place) else {
            return Recalled::NoRoom;
        };
        chosen
    };
    let result = CellId::new(table.column, place);
    let cell = tables.graph.cell(result);
    if cell.is(Freshness::Fresh) && !evicts {
        let (kept, _) = tables.values::<Summaries<I, V>>(table);
        let summary = kept.summaries[place.index()].as_ref();
        let summary = summary.expect("a fresh cell has a summary").clone();
        drop(tables);
        current::count_hit();
        state.read(result);
        return Recalled::Fresh(summary);
    }
    if cell.is(Freshness::Running) {
        // Whoever catches the panic has a result that depends on where the check began.
        tables.is_torn = true;
        return Recalled::Running;
    }
    cell.set(Freshness::Running);
    // Those who read the evicted result still depend on what that read. So this one depends on
    // everything, and the next write makes them all stale.
    let cursor = if evicts {
        ReadCursor::LOST
    } else {
        ReadCursor::new(*cell)
    };
    if let Some(effort) = tables.effort.first_mut() {
        effort.runs += 1;
        effort.has_evicted |= evicts;
    }
    Recalled::Due(MeasureRun {
        state,
        table,
        result,
        caller: state.cursor.replace(cursor),
    })
}

/// The `nth` table of a measure on these collections.
#[cfg_attr(not(debug_assertions), inline(always))]
fn table_of<F, I: Send + 'static, V: Send + 'static, const N: usize>(
    tables: &mut ResultTables,
    source: Column,
    views: [Column; N],
    nth: usize,
) -> TableName {
    let (id, inputs) = (typeid::of::<F>(), views.map(|view| (view, nth)));
    match tables.find(id, &inputs, source) {
        Some(table) => table,
        None => tables.add_measure(
            Owner::new(id, inputs),
            source,
            &views,
            AnyValues::new::<Summaries<I, V>>,
        ),
    }
}

/// The table that has these values at `place`, or else one that is given them. Also whether that
/// evicts a fresh result.
fn choose<F, I: Copy + Eq + Send + 'static, V: Send + 'static, const N: usize>(
    tables: &mut ResultTables,
    source: Column,
    views: [Column; N],
    values: I,
    place: Place,
) -> Option<(TableName, bool)> {
    let (mut stale, mut fresh, turn) = (None, None, tables.next_turn() % KEPT_ARGUMENTS);
    for nth in 0..KEPT_ARGUMENTS {
        let table = table_of::<F, I, V, N>(tables, source, views, nth);
        let (kept, graph) = tables.values::<Summaries<I, V>>(table);
        let cell = *graph.cell(CellId::new(table.column, place));
        match kept.values.get(place.index()).copied().flatten() {
            Some(kept) if kept == values => return Some((table, false)),
            // The tables are filled in order, so no later one has anything here.
            None => {
                stale = stale.or(Some(table));
                break;
            }
            Some(_) if cell.is(Freshness::Stale) => stale = stale.or(Some(table)),
            Some(_) if cell.is(Freshness::Fresh) && (fresh.is_none() || nth == turn) => {
                fresh = Some(table)
            }
            Some(_) => {}
        }
    }
    let table = stale.or(fresh)?;
    let (kept, _) = tables.values::<Summaries<I, V>>(table);
    *grown_to(&mut kept.values, place, || None) = Some(values);
    Some((table, stale.is_none()))
}

/// A run of a measure at one place.
pub(super) struct MeasureRun<'a> {
    pub(super) state: &'a CheckState,
    table: TableName,
    pub(super) result: CellId,
    /// Where its caller stood.
    caller: ReadCursor,
}

impl MeasureRun<'_> {
    /// Remembers the summary, which counts as the caller's read of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish<I: 'static, V: Clone + 'static>(self, summary: &V) {
        let (state, result, caller) = (self.state, self.result, self.caller);
        let mut tables = state.tables.borrow_mut();
        let (Summaries::<I, V> { summaries, .. }, graph) = tables.values(self.table);
        if result.place().index() >= summaries.len() {
            grown_to(summaries, result.place(), || None);
            graph.hint(self.table.column, summaries);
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
