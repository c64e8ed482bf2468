//! [`TrackedVec`], and how rules see it.

#[cfg(not(contracts_no_std))]
mod io;
mod regtype;
mod traits;
mod writes;

use super::check::{self, Collection, Locate, View};
use super::watch::{Place, Slots, Watched, Watcher};
use crate::contract::explain::Entries;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::Index;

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
/// | indexing, `get_mut`, `first_mut`, `last_mut`, `swap`, `swap_remove` | where it read those elements |
/// | `push`, `pop`, `extend`, `append`, `resize`, `truncate`, `split_off` | where it read or looked for the elements that came or went |
/// | `insert`, `remove`, `drain`, `splice` | where it read from that index on |
/// | any other write, such as `iter_mut`, `sort` or `retain` | everywhere |
///
/// It is one word larger than a `Vec`, and allocates nothing more until it is first checked. With
/// the `off` feature it is the same size, and remembers nothing.
pub struct TrackedVec<T> {
    items: Vec<T>,
    watcher: Watcher,
}

impl<T> TrackedVec<T> {
    /// An empty vector.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(Vec::new())
    }

    /// An empty vector with room for `capacity` elements.
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::unwatched(Vec::with_capacity(capacity))
    }

    #[inline]
    const fn unwatched(items: Vec<T>) -> Self {
        Self {
            items,
            watcher: Watcher::new(),
        }
    }

    /// The plain vector.
    #[inline]
    pub fn into_inner(self) -> Vec<T> {
        self.items
    }

    /// As [`Vec::len`].
    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// As [`Vec::is_empty`].
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// As [`Vec::capacity`].
    #[inline]
    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }

    /// As [`Vec::as_slice`].
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.items
    }

    check::rule_methods!(usize);
}

impl<T> Entries for TrackedVec<T> {
    type Key = usize;
    type Element = T;

    fn with_entry<R>(&self, index: usize, look: impl FnOnce(&usize, &T) -> R) -> Option<R> {
        Some(look(&index, self.get(index)?))
    }
}

impl<T> Collection for TrackedVec<T> {
    type Given<'a>
        = usize
    where
        T: 'a;

    #[inline(always)]
    fn watch(&self) -> Option<Watched<'_>> {
        Some(Watched {
            watch: self.watcher.watch(Slots::default)?,
            places: self.len(),
            elements: self.len(),
        })
    }

    #[inline(always)]
    fn key_at(&self, place: Place) -> Option<usize> {
        Some(place.index()).filter(|&index| index < self.len())
    }

    fn place_of(&self, index: usize) -> Place {
        Place::at(index)
    }

    #[inline(always)]
    fn keys(&self) -> impl ExactSizeIterator<Item = usize> {
        0..self.len()
    }
}

/// Generic so that a measure with another type of key gets one error, the trait's own.
#[diagnostic::do_not_recommend]
impl<T, Q: Borrow<usize> + ?Sized> Locate<Q> for TrackedVec<T> {
    #[inline(always)]
    fn locate(&self, index: &Q, _: Place) -> Place {
        let index = *index.borrow();
        if index < self.len() {
            Place::at(index)
        } else {
            Place::presence(index)
        }
    }
}

check::collection_argument!([T] TrackedVec<T>);

impl<'a, T> View<'a, TrackedVec<T>> {
    /// The element at `index`, if there is one.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<&'a T> {
        let element = self.collection.items.get(index);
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
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(element) = self.collection.items.get(index) else {
            self.context.out_of_bounds(index, self.collection.len())
        };
        self.context.read(|_| Place::at(index));
        element
    }
}
