//! What `#[measure]` expands to on a `View` and an index or key.

use super::cycle::{AnyCall, Call, ShowKey, Trail};
use super::run::{Context, Run};
use super::{Locate, View, name_of, open};
use crate::ambient;
use crate::collections::watch::{Column, Id, State, Tables, grow};
use crate::measure::Audit;
use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;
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
    match (view.context.run, view.context.trail) {
        (Some(run), trail) => measure.recall(run, trail, view.context.source),
        (None, Some(trail)) => measure.run_unremembered(None, Some(trail), Tables::HOME),
        (None, None) => measure.start(audit),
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
        let uncached = || again.run_unremembered(None, None, Tables::HOME);
        let Some((lease, _, is_audited)) = open(self.collection) else {
            return uncached();
        };
        let summary = self.recall(&Run::outermost(lease.tables()), None, Tables::HOME);
        lease.tables().borrow_mut().close();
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
    fn recall(self, caller: &Run<'_>, trail: Option<&Trail<'_>>, source: Column) -> V {
        let place = self.collection.locate(self.key, caller.own.place);
        if !place.is_element() {
            return self.run_unremembered(Some(caller), trail, source);
        }
        let mut tables = caller.tables.borrow_mut();
        let property = typeid::of::<(F, V)>();
        let (table, column) = match tables.find(source, property) {
            Some(found) => found,
            None => tables.add(source, property, false, Box::new(Summaries::<V>::new())),
        };
        let result = Id::new(column, place);
        caller.read_in(&mut tables, result);
        if tables.graph.is(result, State::Fresh) {
            ambient::count_hit();
            let summary = tables.values::<Summaries<V>>(table)[place.index()].as_ref();
            return summary.expect("a fresh cell has a summary").clone();
        }
        drop(tables);
        self.run(caller.tables, source, table, result)
    }

    #[inline(never)]
    fn run(self, tables: &RefCell<Tables>, source: Column, table: usize, result: Id) -> V {
        if tables.borrow_mut().graph.is(result, State::Running) {
            self.call().report();
        }
        let unwinding = Unwinding(tables, result);
        let summary = ambient::deeper(
            #[inline(always)]
            || {
                ambient::count_misses(1);
                let run = Run::begin(tables, source, result, State::Running);
                let view = View::new(self.collection, Context::of(&run, source));
                let summary = (self.body)(view, self.key);
                run.end();
                summary
            },
        );
        let mut tables = tables.borrow_mut();
        let (summaries, index) = (tables.values::<Summaries<V>>(table), result.place.index());
        if index >= summaries.len() {
            grow(summaries, index + 1, || None);
        }
        summaries[index] = Some(summary.clone());
        tables.graph.set_state(result, State::Fresh);
        core::mem::forget(unwinding);
        summary
    }

    /// For an uncached check, or a place with no element. What it reads counts as the caller's.
    #[inline(never)]
    fn run_unremembered(
        self,
        run: Option<&Run<'_>>,
        trail: Option<&Trail<'_>>,
        source: Column,
    ) -> V {
        ambient::deeper(|| {
            ambient::count_misses(1);
            let call = self.call();
            let trail = trail.unwrap_or(&Trail::START).extended(&call);
            let trail = Some(&trail);
            let context = Context { run, trail, source };
            (self.body)(View::new(self.collection, context), self.key)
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
struct Unwinding<'a>(&'a RefCell<Tables>, Id);

impl Drop for Unwinding<'_> {
    #[cold]
    fn drop(&mut self) {
        let mut tables = self.0.borrow_mut();
        tables.graph.set_state(self.1, State::Stale);
        tables.unfinished += 1;
    }
}
