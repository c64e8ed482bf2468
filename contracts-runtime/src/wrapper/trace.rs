//! Follows a measure's `None`, `Err` or `false` down to the innermost node that gave it.
//!
//! A remembered summary does not say where it came from. So the node's body runs once more: if it
//! calls the measure on a child that fails too, that call is traced in the same way, and gets its
//! note in first.

use alloc::format;
use alloc::{string::String, vec::Vec};
use core::fmt::Debug;
use core::ops::Deref;

use super::values::Show;
use crate::cache::current;
use crate::collections::{Lookup, View};
use crate::contract::explain::{Measure, WantedFailure};
use crate::report::Culprit;
use crate::report::outline::{Outline, outline};

/// A summary that can be a failure.
pub trait Fallible {
    /// What a failure carries.
    type Error;
    /// How a report shows a failure whose error it cannot.
    const FAILURE: &'static str;

    /// The error, if this is a failure.
    fn error(&self) -> Option<&Self::Error>;
}

/// The error of a `bool` or an `Option`.
pub struct NoError;

impl Fallible for bool {
    type Error = NoError;
    const FAILURE: &'static str = "false";

    #[inline]
    fn error(&self) -> Option<&NoError> {
        (!self).then_some(&NoError)
    }
}

impl<T> Fallible for Option<T> {
    type Error = NoError;
    const FAILURE: &'static str = "None";

    #[inline]
    fn error(&self) -> Option<&NoError> {
        self.is_none().then_some(&NoError)
    }
}

impl<T, E> Fallible for Result<T, E> {
    type Error = E;
    const FAILURE: &'static str = "Err(..)";

    #[inline]
    fn error(&self) -> Option<&E> {
        self.as_ref().err()
    }
}

/// A measure's summary. Unless it is `Fallible`, a call falls through to `NoFailure`.
pub struct Answer<'a, V>(pub &'a V);

impl<V: Fallible> Answer<'_, V> {
    /// The failure, if this is one that a report may want. `is_shown` is about the node.
    #[inline(always)]
    #[cfg_attr(contracts_no_std, expect(unused_variables))]
    pub fn failure(&self, measure: &'static Measure, is_shown: bool) -> Option<Failure> {
        #[cfg(not(contracts_no_std))]
        if !is_shown && measure.counters.load(core::sync::atomic::Ordering::Relaxed) > 0 {
            super::way_down::count_call(measure, self.0.error().is_some());
        }
        self.0.error()?;
        let wanted = measure.failed(V::FAILURE == bool::FAILURE)?;
        Some(Failure(wanted, measure, V::FAILURE))
    }
}

/// That a measure has failed, and how that is shown.
pub struct Failure(WantedFailure, &'static Measure, &'static str);

impl<V: Fallible<Error: Debug>> Answer<'_, V> {
    /// The error's text.
    pub fn error(&self) -> Option<String> {
        Show(self.0.error()?).value().text()
    }
}

impl<V> Deref for Answer<'_, V> {
    type Target = NoFailure;

    #[inline]
    fn deref(&self) -> &NoFailure {
        &NoFailure
    }
}

/// What is known of a summary or node by default.
pub struct NoFailure;

impl NoFailure {
    /// It is no failure.
    #[inline(always)]
    pub fn failure(&self, _: &Measure, _: bool) -> Option<Failure> {
        None
    }

    /// It has no error to show.
    pub fn error(&self) -> Option<String> {
        None
    }

    /// The node is there.
    #[inline]
    pub fn is_present(&self) -> bool {
        true
    }

    /// It cannot be shown.
    #[inline]
    pub fn is_shown(&self) -> bool {
        false
    }

    /// So it has no outline.
    pub fn outline(&self) -> Option<Outline> {
        None
    }

    /// The collection cannot be asked for it.
    pub fn element(&self) -> Option<&NoFailure> {
        Some(self)
    }
}

/// What a measure was called on. The calls that do not apply to it fall through to `NoFailure`.
pub struct Node<T>(pub T);

impl<T> Deref for Node<T> {
    type Target = NoFailure;

    #[inline]
    fn deref(&self) -> &NoFailure {
        &NoFailure
    }
}

impl<P: ?Sized> Node<Option<&P>> {
    /// An empty subtree is no node to blame.
    pub fn is_present(&self) -> bool {
        self.0.is_some()
    }
}

impl<P> Node<&Option<P>> {
    /// An empty subtree is no node to blame.
    pub fn is_present(&self) -> bool {
        self.0.is_some()
    }
}

impl<T: Debug> Node<T> {
    /// A report can show it.
    #[inline]
    pub fn is_shown(&self) -> bool {
        true
    }

    /// The node's own fields.
    pub fn outline(&self) -> Option<Outline> {
        Some(outline(&self.0))
    }
}

impl<'a, C: Lookup<Q>, Q: ?Sized> Node<(View<'a, C>, &Q)> {
    /// What is at this index or key. Looking is not a read that anything depends on.
    pub fn element(&self) -> Option<&'a C::Element> {
        let (view, key) = self.0;
        view.collection.element(key)
    }
}

/// What a measure's own code can tell of a failure, as it knows the types.
pub struct Particulars {
    /// The error, if it has one.
    pub error: Option<String>,
    /// The index or key, in a collection.
    pub key: Option<String>,
    /// The node.
    pub node: Option<Outline>,
}

/// Gives a closure the signature of a measure's body, and a place for its attribute.
#[inline]
pub fn body_on_node<V, F: FnOnce() -> V>(body: F) -> F {
    body
}

/// Called when a measure has failed at a node that is there.
#[cold]
#[inline(never)]
pub fn trace<V>(
    Failure(wanted, measure, failure): Failure,
    body: impl FnOnce() -> V + Copy,
    look: impl FnOnce(&V) -> Particulars,
) {
    let describe = |summary| {
        let Particulars { error, key, node } = look(&summary);
        let work = node.as_ref().map_or(0, |node| node.work);
        let node = match (key, node) {
            (Some(key), Some(node)) => Some(format!("[{key}] = {}", node.text)),
            (Some(key), None) => Some(format!("[{key}]")),
            (None, node) => node.map(|node| node.text),
        };
        let result = error.map_or_else(|| failure.into(), |error| format!("Err({error})"));
        let name = measure.name.into();
        let depth = current::depth();
        (
            Culprit::Measure {
                name,
                node,
                depth,
                way: Vec::new(),
                result,
            },
            work,
        )
    };
    wanted.explain(|| current::deeper(body), describe);
    #[cfg(not(contracts_no_std))]
    if let Some(depth) = current::depth() {
        wanted.extend_way(depth, || super::way_down::first_failing_call(measure, body));
    }
}
