//! Finds a measure that needs its own result, among calls that no table marks as running.
//!
//! This is Brent's method: each call is compared with one above it, the last whose depth was a
//! power of two. So it takes constant time and no memory but the stack.

use super::collection::name_of;
use alloc::{string::String, vec::Vec};
use core::any::TypeId;
use core::marker::PhantomData;
use core::{iter, ptr};

/// Shows an index or key, if it has `Debug`.
pub trait ShowKey<Q: ?Sized>: Fn(&Q) -> Option<String> + Copy {}

impl<Q: ?Sized, F: Fn(&Q) -> Option<String> + Copy> ShowKey<Q> for F {}

/// A call of the measure whose body is an `F`.
pub(super) struct Call<'a, F, Q: ?Sized, S> {
    pub(super) key: &'a Q,
    pub(super) show: S,
    pub(super) measure: PhantomData<F>,
}

pub(super) trait AnyCall {
    /// Its type, and the address of its `key` field.
    fn parts(&self) -> (TypeId, *const ());
    fn is_same(&self, other: &dyn AnyCall) -> bool;
    /// Stops the program, because this call has come round to itself.
    fn report(&self) -> !;
}

impl<F, Q: Eq + ?Sized, S: ShowKey<Q>> AnyCall for Call<'_, F, Q, S> {
    fn parts(&self) -> (TypeId, *const ()) {
        (typeid::of::<Self>(), ptr::from_ref(&self.key).cast())
    }

    #[inline(always)]
    fn is_same(&self, other: &dyn AnyCall) -> bool {
        let (kind, key) = other.parts();
        // SAFETY: `other` is a `Self` but for its lifetimes, all of which outlast this comparison.
        kind == typeid::of::<Self>() && unsafe { *key.cast::<&Q>() } == self.key
    }

    #[cold]
    fn report(&self) -> ! {
        let key = (self.show)(self.key).unwrap_or_else(|| "a key that has no `Debug`".into());
        let measure = name_of::<F>();
        panic!("the measure `{measure}` needs its own result at {key}: the links form a cycle")
    }
}

/// The calls under way, innermost first. They are all on one collection.
pub(super) struct Trail<'a> {
    call: Option<&'a dyn AnyCall>,
    outer: Option<&'a Self>,
    /// What the next call is compared with, unless this one takes its place.
    mark: Option<&'a Self>,
    depth: usize,
}

impl<'a> Trail<'a> {
    pub(super) const START: Self = Self {
        call: None,
        outer: None,
        mark: None,
        depth: 0,
    };

    #[inline(always)]
    pub(super) fn extended(&'a self, call: &'a impl AnyCall) -> Self {
        let is_mark = self.depth.is_power_of_two();
        let trail = Self {
            call: Some(call),
            outer: Some(self),
            mark: if is_mark { Some(self) } else { self.mark },
            depth: self.depth + 1,
        };
        if let Some(mark) = trail
            .mark
            .filter(|it| it.call.is_some_and(|it| call.is_same(it)))
        {
            trail.report_first_repeat(trail.depth - mark.depth);
        }
        trail
    }

    /// Names the call at which the cycle was entered, as a cached check does.
    #[cold]
    fn report_first_repeat(&self, period: usize) {
        let trails = iter::successors(Some(self), |it| it.outer);
        let calls: Vec<_> = trails.filter_map(|it| it.call).collect();
        let mut pairs = calls.iter().zip(&calls[period..]);
        if let Some((call, _)) = pairs.rfind(|(inner, outer)| inner.is_same(**outer)) {
            call.report();
        }
    }
}
