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
    label = "a measure's summary cannot be remembered for this",
    note = "take `&Rc<T>`, `&Arc<T>` or `&Tracked<T>`, or an `Option` of one, where `T` derives `Regtype`",
    note = "a `Tracked` holds the summary itself, so there it must be `Send + Sync` as well as `Clone + 'static`"
)]
pub trait Measurable<V>: Copy {
    /// Gives what `body` would, from the cache if it can.
    fn measure(self, audit: impl Audit<V>, body: impl FnOnce() -> V) -> V;
}

#[diagnostic::do_not_recommend]
impl<P: Remembers<V, Target: Derived>, V> Measurable<V> for Option<&P> {
    #[inline(always)]
    fn measure(self, audit: impl Audit<V>, body: impl FnOnce() -> V) -> V {
        match self {
            Some(node) => measure_node(node, audit, body),
            None => body(),
        }
    }
}

macro_rules! measurable {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Derived + ?Sized, V> Measurable<V> for &$pointer
        where
            $pointer: Remembers<V, Target = T>,
        {
            #[inline(always)]
            fn measure(self, audit: impl Audit<V>, body: impl FnOnce() -> V) -> V {
                measure_node(self, audit, body)
            }
        }
    )*};
}

measurable!(std::rc::Rc<T>, std::sync::Arc<T>, crate::Tracked<T>);

#[diagnostic::do_not_recommend]
impl<P: Remembers<V, Target: Derived>, V> Measurable<V> for &Option<P> {
    #[inline(always)]
    fn measure(self, audit: impl Audit<V>, body: impl FnOnce() -> V) -> V {
        self.as_ref().measure(audit, body)
    }
}

/// The closure's type is the property: it differs between measures, and between instances of a
/// generic one.
#[inline(always)]
fn measure_node<P, V, F, A>(node: &P, audit: A, body: F) -> V
where
    P: Remembers<V, Target: Derived>,
    F: FnOnce() -> V,
    A: Audit<V>,
{
    let memory = Summary::<P, V, F, A> {
        node,
        audit,
        property: PhantomData,
    };
    reg_check(
        &mut (),
        memory,
        #[inline(always)]
        move |()| body(),
    )
}

struct Summary<'a, P, V, F, A> {
    node: &'a P,
    audit: A,
    property: PhantomData<(F, V)>,
}

impl<P, V, F, A: Copy> Copy for Summary<'_, P, V, F, A> {}

impl<P, V, F, A: Copy> Clone for Summary<'_, P, V, F, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, V, F, A> Memory<()> for Summary<'_, P, V, F, A>
where
    P: Remembers<V, Target: Derived>,
    A: Audit<V>,
{
    type Verdict = V;
    const ADMITS_ALL: bool = P::ADMITS_ALL;

    #[inline(always)]
    fn walk((): &()) -> &Walk {
        &Thread::current().walk
    }

    #[inline(always)]
    fn is_routine((): &()) -> bool {
        P::Target::CACHED && Thread::is_routine()
    }

    #[inline(always)]
    fn prepare((): &()) {
        Thread::configured();
    }

    #[inline(always)]
    fn may_have_entry(&self) -> bool {
        self.node.may_remember()
    }

    #[inline(always)]
    fn recall_quickly(
        &self,
        (): &mut (),
        on_hit: impl FnOnce(&(), u32),
        on_miss: impl FnOnce(&mut ()) -> V,
    ) -> V {
        (self.node).recall_quickly::<F>(|weight| on_hit(&(), weight), || on_miss(&mut ()))
    }

    #[inline(always)]
    fn recall(&self, (): &mut ()) -> Option<Hit<V>> {
        P::Target::CACHED.then(|| self.node.recall::<F>())?
    }

    #[inline(always)]
    fn remember(&self, (): &mut (), summary: &V, weight: u32) -> bool {
        P::Target::CACHED && self.node.remember::<F>(summary, weight)
    }

    fn audit(&self, (): &mut (), remembered: &V, fresh: &V) {
        if let Some([remembered, fresh]) = (self.audit)(remembered, fresh) {
            let measure = std::any::type_name::<F>().replace("::{{closure}}", "");
            audit_failed(&measure, &remembered, &fresh);
        }
    }
}

/// Shows two summaries, if they are known to differ.
pub trait Audit<V>: Fn(&V, &V) -> Option<[String; 2]> + Copy {}

impl<V, F: Fn(&V, &V) -> Option<[String; 2]> + Copy> Audit<V> for F {}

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
