//! One check of one value against one regtype.

use super::heap_size::{self, HeapSize};
use super::seen::SeenVerdicts;
use super::verdict::{Verdict, short_name};
use crate::cache::current::audit_failed;
use crate::cache::loans::{Borrowed, LoanAccess};
use crate::cache::value_id::ValueId;
use crate::cache::visit::visit;
use crate::regcheck::algorithm::Store;
use crate::regcheck::steps::afresh;
use crate::regcheck::walk::Walk;
use alloc::boxed::Box;

/// A failed alternative may visit this many nodes before the check starts recording verdicts.
const TOLERATED_WASTE: u32 = 16;
/// The check may pass this many shared pointers that no cache covers before it does.
const TOLERATED_SHARING: u32 = 1 << 14;

/// One check in progress.
pub struct RegtypeCheck<V> {
    loans: LoanAccess,
    /// Stands in for the thread's count where there is none.
    misses: u32,
    shared_pointers: u32,
    seen: Option<Box<SeenVerdicts<V>>>,
}

impl<V: Verdict> RegtypeCheck<V> {
    /// Runs `walk` as a check of its own, even inside a `Prop` or a measure.
    #[inline]
    pub fn run(walk: impl FnOnce(&mut Self) -> V) -> V {
        afresh(|| {
            walk(&mut Self {
                loans: LoanAccess::None,
                misses: 0,
                shared_pointers: 0,
                seen: None,
            })
        })
    }

    /// Finds out whether the check's root is frozen by a running function with a contract.
    pub(super) fn start_at<T: ?Sized>(&mut self, root: &T) {
        self.loans = LoanAccess::at(root);
    }

    /// Tries `first`, and `second` if that fails.
    #[inline(always)]
    pub fn either(
        &mut self,
        first: impl FnOnce(&mut Self) -> V,
        second: impl FnOnce(&mut Self) -> V,
    ) -> V {
        let misses_before = self.misses();
        let verdict = first(self);
        if verdict.passed() {
            return verdict;
        }
        if self.misses().wrapping_sub(misses_before) > TOLERATED_WASTE {
            self.start_recording();
        }
        verdict.or(second(self))
    }

    /// Nodes that were not hits. Only differences matter, so it may wrap.
    fn misses(&self) -> u32 {
        match cfg!(contracts_no_std) {
            true => self.misses,
            false => Walk::current().misses() as u32,
        }
    }

    /// Makes a node worth remembering for the `Prop`s that may read all of `value`.
    pub fn count_bytes<T: HeapSize + ?Sized>(&self, value: &T) {
        Walk::current().add_weight(heap_size::steps(value));
    }

    /// Counts a pointer that may be one of many to its value, and that cannot hold an entry.
    pub(super) fn pass_shared_pointer(&mut self) {
        if self.shared_pointers < TOLERATED_SHARING {
            self.shared_pointers += 1;
        } else {
            self.start_recording();
        }
    }

    #[cold]
    fn start_recording(&mut self) {
        self.seen.get_or_insert_default();
    }

    /// Checks `value` as one node of RegCheck. The type `K` stands for what `walk` asks of it.
    #[inline(always)]
    pub(super) fn node<K: ?Sized, T: ?Sized>(
        &mut self,
        store: impl Store<()>,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        visit::<K, Self, V, _>(
            self,
            PassesOnly(store),
            Self::audit::<K>,
            #[inline(always)]
            move |check| {
                if cfg!(contracts_no_std) {
                    check.misses = check.misses.wrapping_add(1);
                }
                match check.seen {
                    None => walk(value, check),
                    Some(_) => {
                        check.recorded(ValueId::of::<K, T>(value), |check| walk(value, check))
                    }
                }
            },
        )
    }

    fn audit<K: ?Sized>(&self, _: &V, fresh: &V) {
        // Inside a cycle, a failure may yet be struck out.
        if !fresh.passed() && self.seen.as_ref().is_none_or(|it| !it.has_met_cycle) {
            // A key names its regtype first, be it `(PhantomData<Nnf>, ..)` or a closure in `<Nnf as ..>`.
            let name = short_name::<K>();
            let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_');
            let regtype = words.find(|word| !["", "PhantomData"].contains(word));
            audit_failed(regtype.unwrap_or(&name), "true", "false");
        }
    }

    /// The same for a node that has no store of its own.
    pub(super) fn plain_node<K: ?Sized, T: ?Sized>(
        &mut self,
        is_cached: bool,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        let access = if is_cached {
            self.loans
        } else {
            LoanAccess::None
        };
        self.node::<K, T>(Borrowed(value, access), value, walk)
    }

    #[cold]
    #[inline(never)]
    fn recorded(&mut self, place: ValueId, walk: impl FnOnce(&mut Self) -> V) -> V {
        if let Some(verdict) = self.seen.get_or_insert_default().open(place) {
            return verdict;
        }
        let verdict = walk(self);
        self.seen.get_or_insert_default().close(place, &verdict);
        verdict
    }
}

/// A regtype remembers only passes, so its entries hold nothing.
#[derive(Clone, Copy)]
struct PassesOnly<S>(S);

impl<V: Verdict, S: Store<()>> Store<V> for PassesOnly<S> {
    const ADMITS_ALL: bool = S::ADMITS_ALL;

    fn may_be_shared(self) -> bool {
        self.0.may_be_shared()
    }

    fn may_have_entry(self) -> bool {
        self.0.may_have_entry()
    }

    #[inline]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        self.0.recall::<K, R>(|()| hit(&V::PASS), miss)
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, verdict: &V, weight: u32) -> bool {
        verdict.passed() && self.0.remember::<K>(&(), weight)
    }
}
