//! What `#[measure]` expands to: RegCheck with a summary for a verdict.

mod compare;

pub use compare::Compared;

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
    fn measure(self, audit: Audit<V>, body: impl FnOnce() -> V) -> V {
        self.as_ref().measure(audit, body)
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
    visit::<F, (), V>(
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
