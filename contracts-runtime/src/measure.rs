//! What `#[measure]` expands to: RegCheck with a summary for a verdict.

use crate::cache::thread::Thread;
use crate::cache::{Remembers, audit_failed};
use crate::regcheck::walk::Walk;
use crate::regcheck::{Hit, Memory, reg_check};
use crate::regtype::derived::Derived;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

/// A measure's parameter, for a summary of type `V`.
#[diagnostic::on_unimplemented(
    message = "a measure cannot be cached on `{Self}`",
    label = "nothing tells the cache when this changes",
    note = "take `&Rc<T>`, `&Arc<T>` or `&Tracked<T>`, or an `Option` of one, where `T` derives `Regtype`",
    note = "a `Tracked` holds the summary itself, so there it must be `Send + Sync` as well as `Clone + 'static`"
)]
pub trait Measurable<V>: Copy {
    /// Gives what `body` would, from the cache if it can.
    fn measure<F: FnOnce() -> V>(self, audit: Audit<V>, body: F) -> V;
}

#[diagnostic::do_not_recommend]
impl<P: Remembers<V, Target: Derived>, V: Clone> Measurable<V> for Option<&P> {
    #[inline(always)]
    fn measure<F: FnOnce() -> V>(self, audit: Audit<V>, body: F) -> V {
        match self {
            Some(node) => measure_node(node, audit, body),
            None => body(),
        }
    }
}

macro_rules! measurable {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Derived + ?Sized, V: Clone> Measurable<V> for &$pointer
        where
            $pointer: Remembers<V, Target = T>,
        {
            #[inline(always)]
            fn measure<F: FnOnce() -> V>(self, audit: Audit<V>, body: F) -> V {
                measure_node(self, audit, body)
            }
        }
    )*};
}

measurable!(std::rc::Rc<T>, std::sync::Arc<T>, crate::Tracked<T>);

#[diagnostic::do_not_recommend]
impl<P: Remembers<V, Target: Derived>, V: Clone> Measurable<V> for &Option<P> {
    #[inline(always)]
    fn measure<F: FnOnce() -> V>(self, audit: Audit<V>, body: F) -> V {
        self.as_ref().measure(audit, body)
    }
}

/// The closure's type is the property: it differs between measures, and between instances of a
/// generic one.
#[inline(always)]
fn measure_node<P, V, F>(node: &P, audit: Audit<V>, body: F) -> V
where
    P: Remembers<V, Target: Derived>,
    V: Clone,
    F: FnOnce() -> V,
{
    let memory = Summary {
        node,
        audit,
        property: PhantomData::<F>,
    };
    Thread::with(
        #[inline(always)]
        |mut thread| reg_check(&mut thread, memory, |_| body()),
    )
}

struct Summary<'a, P, V, F> {
    node: &'a P,
    audit: Audit<V>,
    property: PhantomData<F>,
}

impl<'t, P, V, F> Memory<&'t Thread> for Summary<'_, P, V, F>
where
    P: Remembers<V, Target: Derived>,
    V: Clone,
{
    type Verdict = V;
    const ADMITS_ALL: bool = P::ADMITS_ALL;

    #[inline(always)]
    fn walk<'a>(thread: &'a &'t Thread) -> &'a Walk {
        &thread.walk
    }

    #[inline(always)]
    fn recall(&self, thread: &mut &Thread) -> Option<Hit<V>> {
        if P::Target::CACHED {
            self.node.recall::<F>(thread)
        } else {
            None
        }
    }

    #[inline(always)]
    fn remember(&self, thread: &mut &Thread, summary: &V, weight: u32) -> bool {
        P::Target::CACHED && self.node.remember::<F>(thread, summary.clone(), weight)
    }

    fn audit(&self, _: &mut &Thread, remembered: &V, fresh: &V) {
        if let Some([remembered, fresh]) = (self.audit)(remembered, fresh) {
            let measure = std::any::type_name::<F>().replace("::{{closure}}", "");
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
