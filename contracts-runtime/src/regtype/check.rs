//! One check of one value against one regtype.

use super::loan::Lent;
use super::verdict::{Refusal, Verdict, short_name};
use crate::cache::audit_failed;
use crate::cache::thread::Thread;
use crate::regcheck::walk::Walk;
use crate::regcheck::{Hit, Memory, reg_check};
use hashbrown::HashMap;
use std::any::TypeId;
use std::marker::PhantomData;

/// A value, by where it is and what is being asked of it. Only meaningful while it is borrowed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    address: usize,
    /// Tells a slice from a longer one that starts at the same address.
    bytes: usize,
    id: TypeId,
}

impl Place {
    #[inline(always)]
    pub(super) fn of<K: ?Sized, T: ?Sized>(value: &T) -> Self {
        Self {
            address: std::ptr::from_ref(value).addr(),
            bytes: size_of_val(value),
            id: typeid::of::<(PhantomData<K>, PhantomData<T>)>(),
        }
    }

    pub(super) fn address(self) -> usize {
        self.address
    }

    /// A slice of zero-sized elements has the same place whatever its length.
    pub(super) fn is_telling(self) -> bool {
        self.bytes > 0
    }
}

/// Where a passed check of one node is kept between checks.
pub(super) trait Keeper: Copy {
    const ADMITS_ALL: bool = false;
    fn may_have_entry(self) -> bool;
    /// The weight of the hit, if there is one.
    fn recall(self) -> Option<u32>;
    #[inline(always)]
    fn recall_quickly(self) -> Option<u32> {
        self.recall()
    }
    fn remember(self, weight: u32) -> bool;
}

/// A failed alternative may visit this many nodes before the check starts taking notes.
const TOLERATED_WASTE: u64 = 16;
/// The check may pass this many shared pointers that no cache covers before it does.
const TOLERATED_SHARING: u32 = 1 << 14;

/// One check in progress.
pub struct Check<V> {
    /// Whether the value stays borrowed after this check, by a running function with a contract.
    pub(super) is_lent: bool,
    shared_pointers: u32,
    /// Every verdict, good or bad, since the check showed signs of doing work twice. They are
    /// safe to reuse because the value is borrowed until the check ends.
    notes: Option<Box<HashMap<Place, V>>>,
}

impl<V: Verdict> Check<V> {
    /// Runs `walk` as a check of its own, even inside a `Prop` or a measure.
    #[inline(always)]
    pub(super) fn run(walk: impl FnOnce(&mut Self) -> V) -> V {
        struct Resume(u32);
        impl Drop for Resume {
            #[inline(always)]
            fn drop(&mut self) {
                Thread::current().walk.replace_depth(self.0);
            }
        }
        let _resume = Resume(Thread::current().walk.replace_depth(0));
        walk(&mut Self {
            is_lent: false,
            shared_pointers: 0,
            notes: None,
        })
    }

    /// Tries `first`, and `second` if that fails.
    #[inline(always)]
    pub fn either(
        &mut self,
        first: impl FnOnce(&mut Self) -> V,
        second: impl FnOnce(&mut Self) -> V,
    ) -> V {
        let misses_before = Thread::current().walk.misses();
        let verdict = first(self);
        if verdict.passed() {
            return verdict;
        }
        if Thread::current().walk.misses().wrapping_sub(misses_before) > TOLERATED_WASTE {
            self.take_notes();
        }
        verdict.or(second(self))
    }

    /// Makes a long sequence worth remembering, though its elements are not nodes.
    #[inline(always)]
    pub(super) fn count_elements(&self, elements: usize) {
        Thread::current()
            .walk
            .add_weight(elements.min(1 << 20) as u32);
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
        keeper: impl Keeper,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        reg_check(
            self,
            Node(keeper, PhantomData::<K>),
            #[inline(always)]
            move |check| match check.notes {
                None => walk(value, check),
                Some(_) => check.noted(Place::of::<K, T>(value), |check| walk(value, check)),
            },
        )
    }

    /// The same for a node that has no way of its own to be remembered.
    #[inline(always)]
    pub(super) fn plain_node<K: ?Sized, T: ?Sized>(
        &mut self,
        is_cached: bool,
        value: &T,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        self.node::<K, T>(
            Lent::<K, T>::new(value, is_cached && self.is_lent),
            value,
            walk,
        )
    }

    #[cold]
    #[inline(never)]
    fn noted(&mut self, place: Place, walk: impl FnOnce(&mut Self) -> V) -> V {
        if !place.is_telling() {
            return walk(self);
        }
        let notes = self.notes.get_or_insert_default();
        if let Some(verdict) = notes.get(&place) {
            return verdict.clone();
        }
        // Statics can refer to each other in a ring. A regtype's members are finite trees.
        notes.insert(place, V::fail(|| Refusal::new(&["an end"], "a cycle")));
        let verdict = walk(self);
        (self.notes.get_or_insert_default()).insert(place, verdict.clone());
        verdict
    }
}

struct Node<P, K: ?Sized>(P, PhantomData<K>);

impl<P: Copy, K: ?Sized> Copy for Node<P, K> {}

impl<P: Copy, K: ?Sized> Clone for Node<P, K> {
    fn clone(&self) -> Self {
        *self
    }
}

#[inline(always)]
fn passed<V: Verdict>(weight: u32) -> Hit<V> {
    let verdict = V::PASS;
    Hit { verdict, weight }
}

impl<V: Verdict, P: Keeper, K: ?Sized> Memory<Check<V>> for Node<P, K> {
    type Verdict = V;
    const ADMITS_ALL: bool = P::ADMITS_ALL;

    #[inline(always)]
    fn walk(_: &Check<V>) -> &Walk {
        &Thread::current().walk
    }

    #[inline(always)]
    fn is_routine(_: &Check<V>) -> bool {
        Thread::is_routine()
    }

    #[inline(always)]
    fn prepare(_: &Check<V>) {
        Thread::configured();
    }

    #[inline(always)]
    fn may_have_entry(&self) -> bool {
        self.0.may_have_entry()
    }

    #[inline(always)]
    fn recall_quickly(
        &self,
        check: &mut Check<V>,
        on_hit: impl FnOnce(&Check<V>, u32),
        on_miss: impl FnOnce(&mut Check<V>) -> V,
    ) -> V {
        let Some(weight) = self.0.recall_quickly() else {
            return on_miss(check);
        };
        on_hit(check, weight);
        V::PASS
    }

    #[inline(always)]
    fn recall(&self, _: &mut Check<V>) -> Option<Hit<V>> {
        self.0.recall().map(passed)
    }

    #[inline(always)]
    fn remember(&self, _: &mut Check<V>, verdict: &V, weight: u32) -> bool {
        verdict.passed() && self.0.remember(weight)
    }

    fn audit(&self, _: &mut Check<V>, _: &V, fresh: &V) {
        if !fresh.passed() {
            audit_failed(&regtype_name::<K>(), "true", "false");
        }
    }
}

/// A key's type names its regtype first, be it `(PhantomData<Nnf>, ..)` or a closure in `<Nnf as ..>`.
fn regtype_name<K: ?Sized>() -> String {
    let name = short_name::<K>();
    let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_');
    let regtype = words.find(|word| !["", "PhantomData"].contains(word));
    regtype.unwrap_or(&name).to_owned()
}
