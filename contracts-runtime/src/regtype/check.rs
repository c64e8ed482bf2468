//! One check of one value against one regtype.

use super::heap_size::{self, HeapSize};
use super::seen::SeenVerdicts;
use super::verdict::{Verdict, short_name};
use crate::cache::loans::{Access, Borrowed};
use crate::cache::store::{Property, Store, audit_failed};
use crate::cache::thread::ThreadCache;
use crate::cache::value_id::ValueId;
use crate::cache::visit::visit;
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

/// A failed alternative may visit this many nodes before the check starts taking notes.
const TOLERATED_WASTE: u32 = 16;
/// The check may pass this many shared pointers that no cache covers before it does.
const TOLERATED_SHARING: u32 = 1 << 14;

/// One check in progress.
pub struct RegtypeCheck<V> {
    ledger: Access,
    /// Stands in for the thread's count where there is none.
    misses: u32,
    shared_pointers: u32,
    notes: Option<Box<SeenVerdicts<V>>>,
}

impl<V: Verdict> RegtypeCheck<V> {
    /// Runs `walk` as a check of its own, even inside a `Prop` or a measure.
    #[inline(always)]
    pub fn run(walk: impl FnOnce(&mut Self) -> V) -> V {
        ThreadCache::current().walk.afresh(|| {
            walk(&mut Self {
                ledger: Access::None,
                misses: 0,
                shared_pointers: 0,
                notes: None,
            })
        })
    }

    /// Finds out whether the check's root is frozen by a running function with a contract.
    #[inline(always)]
    pub(super) fn start_at<T: ?Sized>(&mut self, root: &T) {
        self.ledger = Access::at(root);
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
            self.take_notes();
        }
        verdict.or(second(self))
    }

    /// Nodes that were not hits. Only differences matter, so it may wrap.
    #[inline(always)]
    fn misses(&self) -> u32 {
        match cfg!(contracts_no_std) {
            true => self.misses,
            false => ThreadCache::current().walk.misses() as u32,
        }
    }

    /// Makes a node worth remembering for work on what are not nodes, such as a long sequence.
    #[inline(always)]
    pub(super) fn count_steps(&self, steps: usize) {
        ThreadCache::current().walk.add_work(steps);
    }

    /// The same for the `Prop`s that may read all of `value`.
    #[inline(always)]
    pub fn count_bytes<T: HeapSize + ?Sized>(&self, value: &T) {
        self.count_steps(heap_size::steps(value));
    }

    /// Counts a pointer that may be one of many to its value, and that cannot hold an entry.
    #[inline(always)]
    pub(super) fn pass_shared_pointer(&mut self) {
        if self.shared_pointers < TOLERATED_SHARING {
            self.shared_pointers += 1;
        } else {
            self.take_notes();
        }
    }

    #[cold]
    fn take_notes(&mut self) {
        self.notes.get_or_insert_default();
    }

    /// Checks `value` as one node of RegCheck. The type `K` stands for what `walk` asks of it.
    #[inline(always)]
    pub(super) fn node<K: ?Sized, T: ?Sized>(
        &mut self,
        store: impl Store<()>,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        visit(
            self,
            store,
            Passes(PhantomData::<(V, PhantomData<K>)>),
            #[inline(always)]
            move |check| {
                if cfg!(contracts_no_std) {
                    check.misses = check.misses.wrapping_add(1);
                }
                match check.notes {
                    None => walk(value, check),
                    Some(_) => check.noted(ValueId::of::<K, T>(value), |check| walk(value, check)),
                }
            },
        )
    }

    /// The same for a node that has no store of its own.
    #[inline(always)]
    pub(super) fn plain_node<K: ?Sized, T: ?Sized>(
        &mut self,
        is_cached: bool,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        let access = if is_cached { self.ledger } else { Access::None };
        self.node::<K, T>(Borrowed(value, access), value, walk)
    }

    #[cold]
    #[inline(never)]
    fn noted(&mut self, place: ValueId, walk: impl FnOnce(&mut Self) -> V) -> V {
        if let Some(verdict) = self.notes.get_or_insert_default().open(place) {
            return verdict;
        }
        let verdict = walk(self);
        self.notes.get_or_insert_default().close(place, &verdict);
        verdict
    }
}

/// The regtype or pattern `K`. Only passes are remembered, so an entry holds nothing.
struct Passes<V, K: ?Sized>(PhantomData<(V, PhantomData<K>)>);

impl<V, K: ?Sized> Copy for Passes<V, K> {}

impl<V, K: ?Sized> Clone for Passes<V, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V: Verdict, K: ?Sized> Property for Passes<V, K> {
    type Key = K;
    type Context = RegtypeCheck<V>;
    type Verdict = V;
    type Entry = ();

    #[inline(always)]
    fn entry(verdict: &V) -> Option<&()> {
        verdict.passed().then_some(&())
    }

    #[inline(always)]
    fn verdict((): &()) -> V {
        V::PASS
    }

    fn audit(self, check: &RegtypeCheck<V>, _: &V, fresh: &V) {
        // Inside a cycle, a failure may yet be struck out.
        let is_final = check.notes.as_ref().is_none_or(|it| !it.has_met_cycle);
        if !fresh.passed() && is_final {
            audit_failed(&regtype_name::<K>(), "true", "false");
        }
    }
}

/// A key's type names its regtype first, be it `(PhantomData<Nnf>, ..)` or a closure in `<Nnf as ..>`.
fn regtype_name<K: ?Sized>() -> String {
    let name = short_name::<K>();
    let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_');
    let regtype = words.find(|word| !["", "PhantomData"].contains(word));
    regtype.unwrap_or(&name).into()
}
