//! What `#[measure]` expands to: RegCheck with a summary for a verdict.

use crate::cache::store::{Property, Store, audit_failed};
use crate::cache::thread::ThreadCache;
use crate::cache::visit::visit;
use crate::nodes::{Memoized, Tracked};
use crate::regtype::derived::Derived;
use crate::regtype::heap_size;
use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Deref;

/// A measure's parameter, for a summary of type `V`.
#[diagnostic::on_unimplemented(
    message = "a measure cannot be cached on `{Self}`",
    label = "a measure's summary cannot be remembered for this",
    note = "take `&Memoized<T>`, `&Tracked<T>`, `&Rc<T>` or `&Arc<T>`, or an `Option` of one, where `T` derives `Regtype`",
    note = "behind any other pointer, hold a `Memoized<T>` and pass `&**pointer`",
    note = "a `Memoized` or `Tracked` holds the summary itself, so there it must be `Send + Sync` as well as `Clone + 'static`"
)]
pub trait Measurable<V>: Copy {
    /// Gives what `body` would, from the cache if it can.
    fn measure(self, audit: Audit<V>, body: impl FnOnce() -> V) -> V;
}

macro_rules! measurable {
    ($([$($bounds:tt)*] $node:ident: $pointer:ty => $store:expr, $weigh:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Derived + ?Sized, V: Clone + 'static $($bounds)*> Measurable<V> for &$pointer {
            #[inline(always)]
            fn measure(self, audit: Audit<V>, body: impl FnOnce() -> V) -> V {
                let $node = self;
                match T::CACHED {
                    true => measure_node($store, $weigh, audit, body),
                    false => measure_node(None::<&Rc<T>>, || (), audit, body),
                }
            }
        }
    )*};
}

measurable! {
    [] node: Rc<T> => node, move || weigh::<T>(node);
    [] node: Arc<T> => node, move || weigh::<T>(node);
    [+ Send + Sync] node: Memoized<T> => node, || ();
    [+ Send + Sync] node: Tracked<T> => Tracked::node(node), || ();
    [+ Send + Sync] node: &Memoized<T> => *node, || ();
    [+ Send + Sync] node: Box<Memoized<T>> => &**node, || ();
    [+ Send + Sync] node: Rc<Memoized<T>> => &**node, || ();
    [+ Send + Sync] node: Arc<Memoized<T>> => &**node, || ();
}

#[diagnostic::do_not_recommend]
impl<'a, P: ?Sized, V> Measurable<V> for Option<&'a P>
where
    &'a P: Measurable<V>,
{
    #[inline(always)]
    fn measure(self, audit: Audit<V>, body: impl FnOnce() -> V) -> V {
        match self {
            Some(node) => node.measure(audit, body),
            None => body(),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<'a, P, V> Measurable<V> for &'a Option<P>
where
    &'a P: Measurable<V>,
{
    #[inline(always)]
    fn measure(self, audit: Audit<V>, body: impl FnOnce() -> V) -> V {
        self.as_ref().measure(audit, body)
    }
}

/// Makes a node that holds much worth an entry, though it has no nodes under it.
#[inline(always)]
fn weigh<T: Derived + ?Sized>(node: &T) {
    ThreadCache::current().walk.add_work(heap_size::steps(node));
}

#[inline(always)]
fn measure_node<V: Clone, F: FnOnce() -> V>(
    store: impl Store<V>,
    weigh: impl FnOnce(),
    audit: Audit<V>,
    body: F,
) -> V {
    visit(
        &mut (),
        store,
        Summary(audit, PhantomData::<(F, V)>),
        #[inline(always)]
        move |()| {
            weigh();
            body()
        },
    )
}

/// The measure whose body is `F`. That type differs between measures, and between instances of a
/// generic one.
struct Summary<A, F, V>(A, PhantomData<(F, V)>);

impl<A: Copy, F, V> Copy for Summary<A, F, V> {}

impl<A: Copy, F, V> Clone for Summary<A, F, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, V: Clone> Property for Summary<Audit<V>, F, V> {
    type Key = F;
    type Context = ();
    type Verdict = V;
    type Entry = V;

    #[inline(always)]
    fn entry(summary: &V) -> Option<&V> {
        Some(summary)
    }

    #[inline(always)]
    fn verdict(summary: &V) -> V {
        summary.clone()
    }

    fn audit(self, (): &(), remembered: &V, fresh: &V) {
        if let Some([remembered, fresh]) = self.0(remembered, fresh) {
            let measure = core::any::type_name::<F>().replace("::{{closure}}", "");
            audit_failed(&measure, &remembered, &fresh);
        }
    }
}

/// Shows two summaries, if they are known to differ.
pub type Audit<V> = fn(&V, &V) -> Option<[String; 2]>;

/// Compares two summaries by the best means that their type has: `==`, then `Debug` text, then
/// none. Method lookup passes over an impl whose bounds do not hold, and follows `Deref`.
pub struct Compare<'a, V>(ByEquality<'a, V>);
/// The second choice of [`Compare`].
pub struct ByEquality<'a, V>(ByText<'a, V>);
/// The third choice of [`Compare`].
pub struct ByText<'a, V>(&'a V, &'a V);
/// The last choice of [`Compare`].
pub struct Incomparable;

impl<'a, V> Compare<'a, V> {
    /// Holds two summaries.
    pub fn new(remembered: &'a V, fresh: &'a V) -> Self {
        Self(ByEquality(ByText(remembered, fresh)))
    }
}

impl<V: PartialEq + Debug> Compare<'_, V> {
    /// See [`Audit`].
    pub fn difference(&self) -> Option<[String; 2]> {
        self.0.difference().map(|_| self.0.0.texts())
    }
}

impl<V: PartialEq> ByEquality<'_, V> {
    /// See [`Audit`].
    #[expect(
        clippy::eq_op,
        reason = "a summary with a NaN in it differs even from itself"
    )]
    pub fn difference(&self) -> Option<[String; 2]> {
        let ByText(remembered, fresh) = self.0;
        let differ = remembered != fresh && (remembered == remembered || fresh == fresh);
        differ.then(|| ["one summary".into(), "another".into()])
    }
}

impl<V: Debug> ByText<'_, V> {
    fn texts(&self) -> [String; 2] {
        [self.0, self.1].map(|summary| format!("{summary:?}"))
    }

    /// See [`Audit`].
    pub fn difference(&self) -> Option<[String; 2]> {
        Some(self.texts()).filter(|[remembered, fresh]| remembered != fresh)
    }
}

impl Incomparable {
    /// See [`Audit`].
    pub fn difference(&self) -> Option<[String; 2]> {
        None
    }
}

impl<'a, V> Deref for Compare<'a, V> {
    type Target = ByEquality<'a, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, V> Deref for ByEquality<'a, V> {
    type Target = ByText<'a, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<V> Deref for ByText<'_, V> {
    type Target = Incomparable;

    fn deref(&self) -> &Incomparable {
        &Incomparable
    }
}
