//! What `#[measure]` expands to: RegCheck with a summary for a verdict.

mod arguments;
mod compare;

pub use arguments::call_with;
pub use compare::Compared;

use arguments::{Arguments, WithArguments};

use crate::cache::current::audit_failed;
use crate::cache::visit::visit;
use crate::nodes::{Memoized, Tracked};
use crate::regcheck::algorithm::Store;
use crate::regcheck::walk::Walk;
use crate::regtype::derived::Derived;
use crate::regtype::heap_size;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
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

    /// The same for a measure with further parameters.
    fn measure_with<A: Arguments>(
        self,
        arguments: &A,
        audit: Audit<V>,
        body: impl FnOnce() -> V,
    ) -> V;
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

            #[inline(always)]
            fn measure_with<A: Arguments>(self, arguments: &A, audit: Audit<V>, body: impl FnOnce() -> V) -> V {
                let $node = self;
                match T::CACHED {
                    true => measure_node(WithArguments($store, arguments), $weigh, audit, body),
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

    #[inline(always)]
    fn measure_with<A: Arguments>(
        self,
        arguments: &A,
        audit: Audit<V>,
        body: impl FnOnce() -> V,
    ) -> V {
        match self {
            Some(node) => node.measure_with(arguments, audit, body),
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

    #[inline(always)]
    fn measure_with<A: Arguments>(
        self,
        arguments: &A,
        audit: Audit<V>,
        body: impl FnOnce() -> V,
    ) -> V {
        self.as_ref().measure_with(arguments, audit, body)
    }
}

/// Makes a node that holds much worth an entry, though it has no nodes under it.
fn weigh<T: Derived + ?Sized>(node: &T) {
    Walk::current().add_weight(heap_size::steps(node));
}

/// The type of `body` is the property: it differs between measures, and between instances of a
/// generic one.
#[inline(always)]
fn measure_node<V: Clone, F: FnOnce() -> V>(
    store: impl Store<V>,
    weigh: impl FnOnce(),
    audit: Audit<V>,
    body: F,
) -> V {
    let audit = move |(): &(), remembered: &V, fresh: &V| {
        if let Some([remembered, fresh]) = audit(remembered, fresh) {
            let measure = core::any::type_name::<F>().replace("::{{closure}}", "");
            audit_failed(&measure, &remembered, &fresh);
        }
    };
    visit::<F, (), V, _>(
        &mut (),
        store,
        audit,
        #[inline(always)]
        move |()| {
            weigh();
            body()
        },
    )
}

/// Shows two summaries, if they are known to differ.
pub type Audit<V> = fn(&V, &V) -> Option<[String; 2]>;

/// A type with a store for the `T` in it, on which the methods of a `#[measure]` block are remembered.
pub trait HoldsNode<T: ?Sized>: Deref<Target = T> {
    /// Itself, as a measure's parameter. The bound is here, where lacking it is an error. On the
    /// impls, it would make method lookup pass on silently to the method as it was written.
    fn node<V: Clone + Send + Sync + 'static>(&self) -> impl Measurable<V>
    where
        T: Derived;
}

macro_rules! holders {
    ($($holder:ident),*) => {$(
        impl<T: ?Sized> HoldsNode<T> for $holder<T> {
            fn node<V: Clone + Send + Sync + 'static>(&self) -> impl Measurable<V>
            where
                T: Derived,
            {
                self
            }
        }
    )*};
}

holders!(Memoized, Tracked, Rc, Arc);
