//! What `#[measure]` expands to on a `View` and an index or key.

use super::collection::{Locate, mode, name_of, watch_of};
use super::context::Context;
use super::cycle::{AnyCall, Call, ShowKey, Trail};
use super::view::View;
use crate::ambient::{self, Mode};
use crate::collections::watch::{Column, Cursor, Id, Lane, Place, State, Tables, slot};
use crate::measure::Audit;
use crate::settings::ENABLED;
use alloc::vec::Vec;

use core::marker::PhantomData;

/// A measure's summaries, by place. One whose cell is not fresh is only waiting to be replaced.
type Summaries<V> = Vec<Option<V>>;

/// Gives what `body` would, from the collection's tables if it can. The type of `body` is the
/// property: it differs between measures, and between instances of a generic one.
#[inline(always)]
pub fn measure_at<C, Q, V, F>(
    view: View<'_, C>,
    key: &Q,
    show: impl ShowKey<Q>,
    audit: impl Audit<V>,
    body: F,
) -> V
where
    C: Locate<Q>,
    Q: Eq + ?Sized,
    V: Clone + Send + 'static,
    F: Fn(View<'_, C>, &Q) -> V + Copy,
{
    let measure = Measure {
        collection: view.collection,
        key,
        show,
        body,
    };
    match (view.context.lane, view.context.trail) {
        (Some(lane), _) if ENABLED => measure.recall(lane, view.context),
        (None, None) => measure.start(audit),
        _ => measure.run_unremembered(view.context),
    }
}

/// One call of a measure.
struct Measure<'a, C, Q: ?Sized, S, F> {
    collection: &'a C,
    key: &'a Q,
    show: S,
    body: F,
}

impl<'a, C, Q, V, S, F> Measure<'a, C, Q, S, F>
where
    C: Locate<Q>,
    Q: Eq + ?Sized,
    V: Clone + Send + 'static,
    S: ShowKey<Q>,
    F: Fn(View<'_, C>, &Q) -> V + Copy,
{
    /// For a call that is not part of a check yet.
    #[inline(never)]
    fn start(self, audit: impl Audit<V>) -> V {
        let again = Self { ..self };
        let uncached = || again.run_unremembered(Context::UNCACHED);
        let mode = mode();
        let home = (mode != Mode::Uncached)
            .then(|| watch_of(self.collection))
            .flatten();
        let Some((home, lane)) = home.and_then(|home| Some((home, home.watch.lease()?))) else {
            return uncached();
        };
        let (lane, mut tables) = (&*lane, lane.tables.borrow_mut());
        tables.open(home);
        let is_audited = mode == Mode::Audited && !tables.is_blank();
        drop(tables);
        lane.cursor.set(Cursor::LOST);
        let summary = self.recall(lane, Context::new(lane, Tables::HOME, Place::NOWHERE));
        lane.tables.borrow_mut().close();
        if !is_audited {
            return summary;
        }
        let fresh = ambient::uncached(uncached);
        if let Some([summary, fresh]) = audit(&summary, &fresh) {
            ambient::audit_failed(name_of::<F>(), &summary, &fresh);
        }
        fresh
    }

    #[inline(always)]
    fn recall(self, lane: &Lane, caller: Context<'_>) -> V {
        let place = self.collection.locate(self.key, caller.own);
        if !place.is_element() {
            return self.run_unremembered(caller);
        }
        let mut tables = lane.tables.borrow_mut();
        if let Some(table) = tables.find::<F, Summaries<V>>(caller.source) {
            let (summaries, graph) = tables.values_and_graph(table);
            let result = Id::new(table.column, place);
            let is_fresh = graph.cell(result).is(State::Fresh);
            if let (true, Some(Some(summary))) = (is_fresh, summaries.get(place.index())) {
                ambient::count_hit();
                let summary = summary.clone();
                drop(tables);
                lane.read(result);
                return summary;
            }
        }
        drop(tables);
        self.run(lane, caller.source, place)
    }

    #[inline(never)]
    fn run(self, lane: &Lane, source: Column, place: Place) -> V {
        let mut tables = lane.tables.borrow_mut();
        let found = tables.find::<F, Summaries<V>>(source);
        let table = found.unwrap_or_else(|| tables.add(source, false, Vec::new()));
        let result = Id::new(table.column, place);
        let cell = tables.graph.cell(result);
        if cell.is(State::Running) {
            // Whoever catches this has a result that depends on where the check began.
            tables.unfinished += 1;
            drop(tables);
            self.call().report();
        }
        cell.set(State::Running);
        let caller = lane.cursor.replace(Cursor::new(*cell));
        drop(tables);

        let unwinding = Unwinding {
            lane,
            result,
            caller,
        };
        let summary = ambient::deeper(
            #[inline(always)]
            move || {
                ambient::count_misses(1);
                (self.body)(
                    View::new(self.collection, Context::new(lane, source, place)),
                    self.key,
                )
            },
        );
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
        core::mem::forget(unwinding);
        lane.cursor.set(caller);
        lane.read(result);
        summary
    }

    /// For an uncached check, or a place with no element. What it reads counts as the caller's.
    #[inline(never)]
    fn run_unremembered(self, caller: Context<'_>) -> V {
        ambient::deeper(|| {
            ambient::count_misses(1);
            let call = self.call();
            let trail = caller.trail.unwrap_or(&Trail::START).extended(&call);
            let trail = Some(&trail);
            (self.body)(
                View::new(self.collection, Context { trail, ..caller }),
                self.key,
            )
        })
    }

    #[inline(always)]
    fn call(&self) -> Call<'a, F, Q, S> {
        Call {
            key: self.key,
            show: self.show,
            measure: PhantomData,
        }
    }
}

/// Dropped if a run panics. Its caller may catch that and go on, so the cell must stop running; and
/// the caller would be fresh above a stale cell, so the tables must not outlast this check.
struct Unwinding<'a> {
    lane: &'a Lane,
    result: Id,
    caller: Cursor,
}

impl Drop for Unwinding<'_> {
    #[cold]
    fn drop(&mut self) {
        let mut tables = self.lane.tables.borrow_mut();
        tables.graph.abandon(self.lane.cursor.replace(self.caller));
        tables.graph.cell(self.result).set(State::Stale);
        tables.unfinished += 1;
    }
}
