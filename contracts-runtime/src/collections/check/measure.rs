//! What `#[measure]` expands to on a `View` and an index or key.

use super::collection::{Locate, lease, mode, name_of};
use super::cycle::{CallChain, MeasureCall, report_cycle};
use super::summaries::{MeasureRun, remembered};
use super::view::{ReadContext, View};
use crate::cache::current::{self, Mode};
use crate::collections::watch::{
    CellId, CheckState, Column, Place, ReadCursor, ResultTables, TableName,
};
use crate::measure::Audit;
use crate::settings::ENABLED;
use alloc::string::String;

/// Gives what `body` would, from the collection's tables if it can. The type of `body` is the
/// property: it differs between measures, and between instances of a generic one.
#[inline(always)]
pub fn measure_at<C, Q, V, F>(
    view: View<'_, C>,
    key: &Q,
    show: impl Fn(&Q) -> Option<String> + Copy,
    audit: Audit<V>,
    body: F,
) -> V
where
    C: Locate<Q>,
    Q: ?Sized,
    V: Clone + Send + 'static,
    F: Fn(View<'_, C>, &Q) -> V + Copy,
{
    let measure = MeasureAt {
        collection: view.collection,
        key,
        show,
        body,
    };
    match (view.context.state, view.context.calls) {
        (Some(state), _) if ENABLED => measure.recall(state, view.context),
        (None, None) => measure.start(audit),
        _ => measure.run_unremembered(view.context),
    }
}

struct MeasureAt<'a, C, Q: ?Sized, S, F> {
    collection: &'a C,
    key: &'a Q,
    show: S,
    body: F,
}

impl<C, Q, V, S, F> MeasureAt<'_, C, Q, S, F>
where
    C: Locate<Q>,
    Q: ?Sized,
    V: Clone + Send + 'static,
    S: Fn(&Q) -> Option<String> + Copy,
    F: Fn(View<'_, C>, &Q) -> V + Copy,
{
    /// For a call that is not part of a check yet.
    #[inline(never)]
    fn start(self, audit: Audit<V>) -> V {
        let again = Self { ..self };
        let uncached = || again.run_unremembered(ReadContext::UNCACHED);
        let mode = mode();
        let leased = (mode != Mode::Uncached).then(|| lease(self.collection));
        let Some((home, mut lease)) = leased.flatten() else {
            return uncached();
        };
        let state = &*lease.value();
        let mut tables = state.tables.borrow_mut();
        tables.open(home);
        let is_audited = mode == Mode::Audited && !tables.is_blank();
        drop(tables);
        // No result is being worked out, so nothing depends on this call.
        state.cursor.set(ReadCursor::LOST);
        let context = ReadContext::new(state, ResultTables::HOME, Place::NOWHERE);
        let summary = self.recall(state, context);
        state.tables.borrow_mut().close();
        if !is_audited {
            return summary;
        }
        let fresh = current::uncached(uncached);
        if let Some([summary, fresh]) = audit(&summary, &fresh) {
            current::audit_failed(name_of::<F>(), &summary, &fresh);
        }
        fresh
    }

    #[inline(always)]
    fn recall(self, state: &CheckState, caller: ReadContext<'_>) -> V {
        let place = self.collection.locate(self.key, caller.own);
        if !place.is_element() {
            return self.run_unremembered(caller);
        }
        match remembered::<F, V>(state, caller.source, place) {
            Ok(summary) => summary,
            Err(table) => self.run(state, table, caller.source, place),
        }
    }

    #[inline(never)]
    fn run(self, state: &CheckState, table: TableName, source: Column, place: Place) -> V {
        let Some(run) = MeasureRun::begin(state, CellId::new(table.column, place)) else {
            report_cycle(name_of::<F>(), (self.show)(self.key))
        };
        let summary = current::deeper(
            #[inline(always)]
            move || {
                current::count_misses(1);
                let view = View::new(self.collection, ReadContext::new(state, source, place));
                (self.body)(view, self.key)
            },
        );
        run.finish(table, &summary);
        summary
    }

    /// For an uncached check, or a place with no element. What it reads counts as the caller's.
    #[inline(never)]
    fn run_unremembered(self, caller: ReadContext<'_>) -> V {
        current::deeper(|| {
            current::count_misses(1);
            let call = MeasureCall {
                measure: typeid::of::<F>(),
                name: name_of::<F>,
                fingerprint: self.collection.fingerprint(self.key),
                identify: &|| self.collection.identify(self.key),
                show: &|| (self.show)(self.key),
            };
            let chain = caller.calls.unwrap_or(&CallChain::START).extended(&call);
            let calls = Some(&chain);
            let view = View::new(self.collection, ReadContext { calls, ..caller });
            (self.body)(view, self.key)
        })
    }
}
