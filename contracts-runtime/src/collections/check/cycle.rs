//! Finds a measure that needs its own result, among calls that no table marks as running.
//!
//! This is Brent's method: each call is compared with one above it, the last whose depth was a
//! power of two. So it takes constant time and no memory but the stack.
//!
//! The keys of two calls are never compared with `==`. Their types may differ in a lifetime, and
//! then `eq` could move a reference from the shorter-lived to the other.

use alloc::{string::String, vec::Vec};
use core::any::{Any, TypeId};
use core::iter;

/// A key that names no element is known only by its fingerprint and text, which others may share. It makes a
/// cycle once that has come round so often.
const UNSURE_REPEATS: u32 = 50_000;

/// A call of a measure.
pub(super) struct MeasureCall<'a> {
    pub(super) measure: TypeId,
    pub(super) name: fn() -> &'static str,
    /// Its collections and values, and whether they are the same as another call's.
    pub(super) inputs: &'a dyn Any,
    pub(super) has_inputs: &'a dyn Fn(&dyn Any) -> bool,
    /// The key's, as [`Locate`](super::Locate) gives them.
    pub(super) fingerprint: u64,
    pub(super) identify: &'a dyn Fn() -> Option<usize>,
    /// The key's text, if it has `Debug`.
    pub(super) show: &'a dyn Fn() -> Option<String>,
}

impl MeasureCall<'_> {
    fn may_be(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
            && self.measure == other.measure
            && (self.has_inputs)(other.inputs)
            && (self.identify)() == (other.identify)()
            && (self.show)() == (other.show)()
    }
}

/// Stops the program, because a call has come round to itself.
#[cold]
pub(super) fn report_cycle(measure: &str, key: Option<String>) -> ! {
    let key = key.unwrap_or_else(|| "a key that has no `Debug`".into());
    panic!("the measure `{measure}` needs its own result at {key}: the links form a cycle")
}

/// The calls under way, innermost first.
pub(super) struct CallChain<'a> {
    call: Option<&'a MeasureCall<'a>>,
    outer: Option<&'a Self>,
    /// What the next call is compared with, unless this one takes its place.
    mark: Option<&'a Self>,
    /// How many calls since the mark may be the same as it.
    repeats: u32,
    depth: usize,
}

impl<'a> CallChain<'a> {
    pub(super) const START: Self = Self {
        call: None,
        outer: None,
        mark: None,
        repeats: 0,
        depth: 0,
    };

    pub(super) fn extended(&'a self, call: &'a MeasureCall<'a>) -> Self {
        let (mark, repeats) = match self.depth.is_power_of_two() {
            true => (Some(self), 0),
            false => (self.mark, self.repeats),
        };
        let mut chain = Self {
            call: Some(call),
            outer: Some(self),
            mark,
            repeats,
            depth: self.depth + 1,
        };
        if let Some(mark) = mark.filter(|it| it.call.is_some_and(|it| call.may_be(it))) {
            chain.repeats += 1;
            if chain.repeats == UNSURE_REPEATS || (call.identify)().is_some() {
                chain.report_first_repeat(chain.depth - mark.depth);
            }
        }
        chain
    }

    /// Names the call at which the cycle was entered, as a cached check does.
    #[cold]
    fn report_first_repeat(&self, period: usize) {
        let chains = iter::successors(Some(self), |it| it.outer);
        let calls: Vec<_> = chains.filter_map(|it| it.call).collect();
        let mut pairs = calls.iter().zip(&calls[period..]);
        if let Some((call, _)) = pairs.rfind(|(inner, outer)| inner.may_be(outer)) {
            report_cycle((call.name)(), (call.show)());
        }
    }
}
