//! What `#[measure]` expands to on a `View` and an index or key.

use super::collection::{Locate, lease, mode, name_of};
use super::context::Context;
use super::cycle::{AnyCall, Call, ShowKey, Trail};
use super::summaries::{Running, remembered};
use super::view::View;
use crate::cache::current::{self, Mode};
use crate::collections::watch::{Column, Cursor, Lane, Place, Tables};
use crate::measure::Audit;
use crate::settings::ENABLED;
use core::marker::PhantomData;

/// Gives what `body` would, from the collection's tables if it can. The type of `body` is the
/// property: it differs between measures, and between instances of a generic one.
#[inline(always)]
pub fn measure_at<C, Q, V, F>(
    view: View<'_, C>,
    key: &Q,
    show: impl ShowKey<Q>,
    audit: Audit<V>,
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
    fn start(self, audit: Audit<V>) -> V {
        let again = Self { ..self };
        let uncached = || again.run_unremembered(Context::UNCACHED);
        let mode = mode();
        let Some((home, lane)) = (mode != Mode::Uncached)
            .then(|| lease(self.collection))
            .flatten()
        else {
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
        let fresh = current::uncached(uncached);
        if let Some([summary, fresh]) = audit(&summary, &fresh) {
            current::audit_failed(name_of::<F>(), &summary, &fresh);
        }
        fresh
    }

    #[inline(always)]
    fn recall(self, lane: &Lane, caller: Context<'_>) -> V {
        let place = self.collection.locate(self.key, caller.own);
        if !place.is_element() {
            return self.run_unremembered(caller);
        }
        match remembered::<F, V>(lane, caller.source, place) {
            Some(summary) => summary,
            None => self.run(lane, caller.source, place),
        }
    }

    #[inline(never)]
    fn run(self, lane: &Lane, source: Column, place: Place) -> V {
        let Some(running) = Running::<F, V>::begin(lane, source, place) else {
            self.call().report()
        };
        let summary = current::deeper(
            #[inline(always)]
            move || {
                current::count_misses(1);
                let view = View::new(self.collection, Context::new(lane, source, place));
                (self.body)(view, self.key)
            },
        );
        running.finish(&summary);
        summary
    }

    /// For an uncached check, or a place with no element. What it reads counts as the caller's.
    #[inline(never)]
    fn run_unremembered(self, caller: Context<'_>) -> V {
        current::deeper(|| {
            current::count_misses(1);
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
