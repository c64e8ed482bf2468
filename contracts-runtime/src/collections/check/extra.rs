//! The parameters that a measure takes between its view and its key: further views, and values.

use super::collection::{Collection, followable};
use super::cycle::CallChain;
use super::view::{ReadContext, View};
use crate::collections::watch::{CheckState, Column, Place, Watched};
use core::num::NonZeroUsize;
use core::ptr;

/// One of them.
#[diagnostic::on_unimplemented(
    message = "a measure cannot be given a `{Self}`",
    note = "between its view and its index or key, a measure takes further views, and values that are `Copy + Eq + Send + Sync + 'static`"
)]
pub trait Extra<'a>: Copy {
    /// What a result is remembered with.
    type Value: Copy + Eq + Send + Sync + 'static;

    /// That.
    fn value(self) -> Self::Value;

    /// The view, if it is one.
    fn view(self) -> Option<ExtraView<'a>>;

    /// The `nth` of them as the body gets it.
    fn handed(self, handover: Handover<'a>, nth: u16) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'a, T: Copy + Eq + Send + Sync + 'static> Extra<'a> for T {
    type Value = T;

    fn value(self) -> T {
        self
    }

    fn view(self) -> Option<ExtraView<'a>> {
        None
    }

    fn handed(self, _: Handover<'a>, _: u16) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<'a, C: Collection> Extra<'a> for View<'a, C> {
    type Value = ();

    fn value(self) {}

    fn view(self) -> Option<ExtraView<'a>> {
        Some(ExtraView {
            collection: self.collection,
            context: self.context,
        })
    }

    fn handed(self, handover: Handover<'a>, nth: u16) -> Self {
        View::new(self.collection, handover.context(self.context, nth))
    }
}

/// A further view, whatever its type.
#[derive(Clone, Copy)]
pub struct ExtraView<'a> {
    pub(super) collection: &'a dyn Followed,
    pub(super) context: ReadContext<'a>,
}

impl ExtraView<'_> {
    pub(super) fn address(self) -> usize {
        ptr::from_ref(self.collection).addr()
    }
}

pub(super) trait Followed {
    fn identity(&self) -> Option<NonZeroUsize>;
    fn followable(&self) -> Option<Watched<'_>>;
}

impl<C: Collection> Followed for C {
    fn identity(&self) -> Option<NonZeroUsize> {
        self.watch()?.identity
    }

    fn followable(&self) -> Option<Watched<'_>> {
        followable(self)
    }
}

/// How further views change on their way into a measure's body. The body applies it itself, since
/// only there can the compiler see that their lifetimes may be shortened.
#[derive(Clone, Copy)]
pub struct Handover<'a> {
    /// For a call that starts a check: that, and the column of the first parameter.
    pub(super) start: Option<(&'a CheckState, Column)>,
    /// For a run that is not remembered. Its reads count as its caller's.
    pub(super) calls: Option<&'a CallChain<'a>>,
}

impl<'a> Handover<'a> {
    /// For a view that is part of the check already.
    pub const WITHIN: Self = Self {
        start: None,
        calls: None,
    };

    #[inline]
    pub(super) fn context(self, caller: ReadContext<'a>, nth: u16) -> ReadContext<'a> {
        let context = match self.start {
            Some((state, first)) => ReadContext::new(state, first + nth, Place::NOWHERE),
            None => caller,
        };
        let own = if self.calls.is_some() {
            context.own
        } else {
            Place::NOWHERE
        };
        ReadContext {
            calls: self.calls,
            own,
            ..context
        }
    }
}
