//! What `#[measure]` expands to on a `View` and an index or key.

use super::collection::{Locate, lease, mode, name_of};
use super::cost;
use super::cycle::{CallChain, MeasureCall, report_cycle};
use super::extra::{ExtraView, Handover};
use super::summaries::{MeasureRun, Recalled, recall};
use super::view::{ReadContext, View};
use crate::cache::current::{self, Mode};
use crate::collections::watch::{
    AnyValues, CheckState, Column, Owner, Place, ReadCursor, ResultTables, TableName,
};
use crate::measure::Audit;
use crate::settings::ENABLED;
use alloc::string::String;
use core::{array, ptr};

/// Gives a closure the signature of a measure's body, and a place for its attribute.
#[inline]
pub fn body_on_view<C, Q: ?Sized, V, F>(_: View<'_, C>, _: &Q, body: F) -> F
where
    F: Fn(View<'_, C>, Handover<'_>, &Q) -> V,
{
    body
}

/// Gives what `body` would, from the collection's tables if it can. The type of `body` is the
/// property: it differs between measures, and between instances of a generic one.
///
/// Of the `N` parameters between view and key, which `body` has captured, these are the `values` and `views`.
#[inline(always)]
pub fn measure_at<C, I, const N: usize, Q, V, F>(
    view: View<'_, C>,
    (values, views): (I, [Option<ExtraView<'_>>; N]),
    key: &Q,
    show: impl Fn(&Q) -> Option<String> + Copy,
    audit: Audit<V>,
    body: F,
) -> V
where
    C: Locate<Q>,
    I: Copy + Eq + Send + Sync + 'static,
    Q: ?Sized,
    V: Clone + Send + 'static,
    F: Fn(View<'_, C>, Handover<'_>, &Q) -> V + Copy,
{
    let measure = MeasureAt {
        collection: view.collection,
        values,
        views,
        key,
        show,
        body,
    };
    // Views from different checks have no tables in common.
    let check_of = |context: ReadContext<'_>| context.state.map(|it| ptr::from_ref(it).addr());
    let is_one_check =
        (views.iter().flatten()).all(|it| check_of(it.context) == check_of(view.context));
    match (view.context.state, view.context.calls) {
        (Some(state), _) if ENABLED && is_one_check => {
            measure.recall(state, view.context, Handover::WITHIN)
        }
        (None, None) if is_one_check => measure.start(audit),
        _ => measure.run_unremembered(view.context, Handover::WITHIN),
    }
}

struct MeasureAt<'a, C, I, const N: usize, Q: ?Sized, S, F> {
    collection: &'a C,
    values: I,
    views: [Option<ExtraView<'a>>; N],
    key: &'a Q,
    show: S,
    body: F,
}

impl<C, I, const N: usize, Q, V, S, F> MeasureAt<'_, C, I, N, Q, S, F>
where
    C: Locate<Q>,
    I: Copy + Eq + Send + Sync + 'static,
    Q: ?Sized,
    V: Clone + Send + 'static,
    S: Fn(&Q) -> Option<String> + Copy,
    F: Fn(View<'_, C>, Handover<'_>, &Q) -> V + Copy,
{
    /// For a call that is not part of a check yet.
    #[inline(never)]
    fn start(self, audit: Audit<V>) -> V {
        let (again, count) = (Self { ..self }, self.collection.count());
        let uncached = || again.run_unremembered(ReadContext::UNCACHED, Handover::WITHIN);
        let mode = mode();
        let leased = (mode != Mode::Uncached).then(|| lease(self.collection));
        let Some((home, mut lease)) = leased.flatten() else {
            return uncached();
        };
        let state = &*lease.value();
        let mut tables = state.tables.borrow_mut();
        tables.open(home);
        let is_first = tables.is_blank();
        let Ok(owner) = self.follow_views(&mut tables) else {
            tables.close();
            return uncached();
        };
        drop(tables);
        // No result is being worked out, so nothing depends on this call.
        state.cursor.set(ReadCursor::LOST);
        let context = ReadContext::new(state, ResultTables::HOME, Place::NOWHERE);
        let start = owner.map(|table| (state, table.column + 1));
        let summary = self.recall(state, context, Handover { start, calls: None });
        let mut tables = state.tables.borrow_mut();
        tables.close();
        cost::account(&mut tables, owner.map(|it| (it, N)), is_first, 0, count);
        if mode != Mode::Audited || is_first {
            return summary;
        }
        let fresh = current::uncached(uncached);
        if let Some([summary, fresh]) = audit(&summary, &fresh) {
            current::audit_failed(name_of::<F>(), &summary, &fresh);
        }
        fresh
    }

    /// Catches up with the further views, if there are any. They belong to a table without results, as
    /// the collections in a rule's argument do to the rule's. Fails if one cannot be followed.
    fn follow_views(&self, tables: &mut ResultTables) -> Result<Option<TableName>, ()> {
        if self.views.iter().all(Option::is_none) {
            return Ok(None);
        }
        let (id, identities) = (
            typeid::of::<[F; 1]>(),
            self.views.map(|it| it?.collection.identity()),
        );
        let table = tables
            .find(id, &identities, ResultTables::HOME)
            .unwrap_or_else(|| {
                tables.hand_over(Owner::new(id, identities), N, AnyValues::new::<()>)
            });
        for (view, mut number) in self.views.iter().zip(table.first_argument..) {
            let Some(view) = view else { continue };
            let watched = view.collection.identity().and(view.collection.followable());
            if !tables.follow(table.column, &mut number, watched) {
                return Err(());
            }
        }
        Ok(Some(table))
    }

    #[inline(always)]
    fn recall(self, state: &CheckState, caller: ReadContext<'_>, handover: Handover<'_>) -> V {
        let place = self.collection.locate(self.key, caller.own);
        if !place.is_element() {
            return self.run_unremembered(caller, handover);
        }
        let sources: [Column; N] = array::from_fn(|nth| {
            self.views[nth].map_or(0, |it| handover.context(it.context, nth as u16).source)
        });
        match recall::<F, I, V, N>(state, caller.source, sources, self.values, place) {
            Recalled::Fresh(summary) => summary,
            Recalled::Due(run) => self.run(run, caller.source, [handover; N]),
            Recalled::Running => report_cycle(name_of::<F>(), (self.show)(self.key)),
            Recalled::NoRoom => self.run_unremembered(caller, handover),
        }
    }

    /// The handover is an array, so that a measure with no further parameters passes none.
    #[inline(never)]
    fn run(self, run: MeasureRun<'_>, source: Column, handover: [Handover<'_>; N]) -> V {
        let context = ReadContext::new(run.state, source, run.result.place());
        let handover = handover.first().copied().unwrap_or(Handover::WITHIN);
        let summary = current::deeper(
            #[inline(always)]
            move || {
                current::count_misses(1);
                (self.body)(View::new(self.collection, context), handover, self.key)
            },
        );
        run.finish::<I, V>(&summary);
        summary
    }

    /// For an uncached check, or a place with no element. What it reads counts as the caller's.
    #[inline(never)]
    fn run_unremembered(self, caller: ReadContext<'_>, handover: Handover<'_>) -> V {
        current::deeper(|| {
            current::count_misses(1);
            let addresses = self.views.map(|it| it.map(ExtraView::address));
            let inputs = (
                ptr::from_ref(self.collection).addr(),
                addresses,
                self.values,
            );
            let call = MeasureCall {
                measure: typeid::of::<F>(),
                name: name_of::<F>,
                inputs: &inputs,
                has_inputs: &|others| others.downcast_ref() == Some(&inputs),
                fingerprint: self.collection.fingerprint(self.key),
                identify: &|| self.collection.identify(self.key),
                show: &|| (self.show)(self.key),
            };
            let chain = caller.calls.unwrap_or(&CallChain::START).extended(&call);
            let calls = Some(&chain);
            let view = View::new(self.collection, ReadContext { calls, ..caller });
            (self.body)(view, Handover { calls, ..handover }, self.key)
        })
    }
}
