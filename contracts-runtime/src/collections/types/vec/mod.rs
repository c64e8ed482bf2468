//! [`TrackedVec`], and how rules see it.

#[cfg(has_get_disjoint_mut)]
mod disjoint;
mod traits;
mod writes;

use crate::collections::check::{self, Collection, Locate, Lookup, View, primitives};
use crate::collections::tracked::{ByIndex, TrackedContainer, debug_list, rule_methods};
use crate::collections::watch::{Place, Watch, Watched};
use crate::contract::explain::Entries;
use crate::{contents::BagHash, report::Culprit};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::{fmt, hash::Hash, ops::Index};

/// A `Vec` that notes what is written, so that a rule about every element costs what changed.
///
/// ```
/// use contracts_runtime::TrackedVec;
///
/// fn is_heap(heap: &TrackedVec<u32>) -> bool {
///     heap.every(|heap, at| at == 0 || heap[(at - 1) / 2] <= heap[at])
/// }
///
/// let mut heap: TrackedVec<u32> = (0..100_000).collect();
/// assert!(is_heap(&heap));
/// heap[7] = 99;
/// assert!(!is_heap(&heap)); // Runs the rule at 7, 15 and 16.
/// ```
///
/// It has the methods and traits of a `Vec`, and dereferences to a slice.
///
/// | After | The next check runs a rule |
/// |---|---|
/// | indexing, `get_mut`, `get_disjoint_mut`, `first_mut`, `last_mut`, `swap`, `swap_remove` | where it read those elements |
/// | `push`, `pop`, `extend`, `append`, `resize`, `truncate`, `split_off` | where it read or looked for the elements that came or went |
/// | `insert`, `remove`, `drain`, `splice` | where it read from that index on |
/// | any other write, such as `iter_mut`, `sort` or `retain` | everywhere |
///
/// It is one word larger than a `Vec`, and allocates nothing more until it is first checked. With
/// the `off` feature it is the same size, and remembers nothing.
pub type TrackedVec<T> = TrackedContainer<Vec<T>, ByIndex>;

impl<T> TrackedVec<T> {
    /// An empty vector.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(Vec::new())
    }

    /// An empty vector with room for `capacity` elements.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::unwatched(Vec::with_capacity(capacity))
    }

    super::reads! { Vec:
        len() -> usize;
        is_empty() -> bool;
        capacity() -> usize;
        as_slice() -> &[T];
    }

    rule_methods!(usize, |view, index| *index);

    /// The hash of its elements, in no order. It costs as much as a [`total`](Self::total).
    #[must_use]
    pub fn contents(&self) -> BagHash
    where
        T: Hash,
    {
        self.hash_each(|view, &index| BagHash::of([&view.collection[index]]))
    }
}

impl<T: fmt::Debug> fmt::Debug for TrackedVec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_list(f, self.iter())
    }
}

impl<T> Entries for TrackedVec<T> {
    type Key = usize;
    type Element = T;

    fn with_entry<R>(&self, number: usize, look: impl FnOnce(&usize, &T) -> R) -> Option<R> {
        self.with_key(number, |index| look(index, &self[*index]))
    }
}

impl<T> Lookup<usize> for TrackedVec<T> {
    type Element = T;

    fn element(&self, index: &usize) -> Option<&T> {
        self.get(*index)
    }
}

impl<T> Collection for TrackedVec<T> {
    type Key = usize;

    #[inline]
    fn watch(&self) -> Option<&Watch> {
        Some(self.tracking()?.0)
    }

    #[inline]
    fn watched(&self) -> Option<Watched<'_>> {
        Some(Watched {
            watch: self.watch()?,
            places: self.len(),
            vacated: None,
        })
    }

    #[inline]
    fn key_at(&self, place: Place) -> Option<impl Borrow<usize>> {
        Some(place.index()).filter(|&index| index < self.len())
    }

    fn place_of(&self, index: &usize) -> Place {
        Place::at(*index)
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn each_key(&self) -> impl Iterator<Item = impl Borrow<usize>> {
        0..self.len()
    }

    fn describe(&self, index: &usize) -> Culprit {
        primitives(index, self.get(*index))
    }
}

/// Generic so that a measure with another type of key gets one error, the trait's own.
#[diagnostic::do_not_recommend]
impl<T, Q: Borrow<usize> + ?Sized> Locate<Q> for TrackedVec<T> {
    #[inline]
    fn locate(&self, index: &Q, _: Place) -> Place {
        let index = *index.borrow();
        match index < self.len() {
            true => Place::at(index),
            false => Place::presence(index),
        }
    }

    fn fingerprint(&self, index: &Q) -> u64 {
        *index.borrow() as u64
    }

    fn identify(&self, index: &Q) -> Option<usize> {
        Some(*index.borrow())
    }
}

impl<'a, T> View<'a, TrackedVec<T>> {
    /// The element at `index`, if there is one.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<&'a T> {
        let element = self.collection.as_slice().get(index);
        match element {
            Some(_) => self.context.read(|_| Place::at(index)),
            None => self.context.read(|_| Place::presence(index)),
        }
        element
    }
}

impl<T> Index<usize> for View<'_, TrackedVec<T>> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        let Some(element) = self.collection.as_slice().get(index) else {
            // A rule may catch the panic, whose message has the length.
            return &self.whole()[index];
        };
        self.context.read(|_| Place::at(index));
        element
    }
}
