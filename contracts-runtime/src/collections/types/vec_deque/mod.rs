//! [`TrackedVecDeque`], and how rules see it.

mod writes;

use crate::collections::check::{self, Collection, Locate, Lookup, View, primitives};
use crate::collections::tracked::{
    ByPosition, Position, TrackedContainer, debug_list, rule_methods,
};
use crate::collections::types;
use crate::collections::watch::{Place, Watch, Watched};
use crate::contents::BagHash;
use crate::contract::explain::Entries;
use crate::report::Culprit;
use alloc::collections::vec_deque::{self, VecDeque};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;
use core::ops::Index;

/// A `VecDeque` that notes what is written, so that a rule about every element costs what changed.
///
/// A rule gets a [`Position`] in place of an index, so elements keep their results while others come
/// and go at the ends. Its view finds the neighbours with `before` and `after`.
///
/// ```
/// use contracts_runtime::TrackedVecDeque;
///
/// fn is_in_order(queue: &TrackedVecDeque<u32>) -> bool {
///     queue.every(|queue, at| queue.after(at).is_none_or(|next| queue[at] < queue[next]))
/// }
///
/// let mut queue: TrackedVecDeque<u32> = (0..1000).collect();
/// assert!(is_in_order(&queue));
/// queue.pop_front();
/// queue.push_back(7);
/// assert!(!is_in_order(&queue)); // Runs the rule at the last two.
/// ```
///
/// It dereferences to the plain queue, and so has all its methods.
///
/// | After | The next check runs a rule |
/// |---|---|
/// | indexing, `get_mut`, `front_mut`, `back_mut`, `swap`, `swap_remove_back`, `swap_remove_front` | where it read those elements |
/// | a push or pop at either end, `extend`, `append`, `resize`, `truncate`, `split_off` | where it read or looked for the elements that came or went |
/// | `insert`, `remove`, `drain` | also where it read between there and the nearer end |
/// | any other write, such as `iter_mut`, `retain` or `rotate_left` | everywhere |
pub type TrackedVecDeque<T> = TrackedContainer<VecDeque<T>, ByPosition>;

impl<T> TrackedVecDeque<T> {
    /// An empty queue.
    #[must_use]
    pub const fn new() -> Self {
        Self::unwatched(VecDeque::new())
    }

    /// An empty queue with room for `capacity` elements.
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        VecDeque::with_capacity(capacity).into()
    }

    types::reads! { VecDeque:
        len() -> usize;
        is_empty() -> bool;
    }

    /// The position of the element at `index`, to hand to a [measure](macro@crate::measure).
    pub fn position(&self, index: usize) -> Option<Position> {
        (index < self.len()).then(|| Position(self.front_position() + index as i64))
    }

    rule_methods!(Position, |view, at| *at);

    /// The hash of its elements, in no order. It costs as much as a [`total`](Self::total).
    #[must_use]
    pub fn contents(&self) -> BagHash
    where
        T: Hash,
    {
        self.hash_each(|view, at| BagHash::of(view.collection.element(at)))
    }
}

impl<'a, T> View<'a, TrackedVecDeque<T>> {
    /// The element at a position, if there is one.
    #[inline(always)]
    pub fn get(self, at: Position) -> Option<&'a T> {
        self.context.read(|_| self.collection.place(at));
        self.collection.element(&at)
    }

    /// The position of the nearest element towards the front, if there is one.
    #[inline]
    pub fn before(self, at: Position) -> Option<Position> {
        self.neighbour(at, -1)
    }

    /// The position of the nearest element towards the back, if there is one.
    #[inline]
    pub fn after(self, at: Position) -> Option<Position> {
        self.neighbour(at, 1)
    }

    #[inline(always)]
    fn neighbour(self, at: Position, step: i64) -> Option<Position> {
        let next = Position(at.0 + step);
        if self.get(next).is_some() {
            return Some(next);
        }
        // Past an end there is nothing. But `at` may be a position that the queue has left behind.
        if self.get(at).is_some() {
            return None;
        }
        let queue = self.whole();
        match step {
            1 => queue.position(0).filter(|&front| front > at),
            _ => queue
                .position(queue.len().checked_sub(1)?)
                .filter(|&back| back < at),
        }
    }
}

impl<T> Index<Position> for View<'_, TrackedVecDeque<T>> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: Position) -> &T {
        self.get(at)
            .expect("the queue has no element at this position")
    }
}

impl<T> Collection for TrackedVecDeque<T> {
    type Key = Position;

    #[inline]
    fn watch(&self) -> Option<&Watch> {
        Some(self.tracking()?.0)
    }

    #[inline]
    fn watched(&self) -> Option<Watched<'_>> {
        self.numbered()
    }

    #[inline]
    fn key_at(&self, place: Place) -> Option<impl Borrow<Position>> {
        self.position_at(place)
    }

    fn place_of(&self, at: &Position) -> Place {
        self.place(*at)
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn each_key(&self) -> impl Iterator<Item = impl Borrow<Position>> {
        (self.front_position()..).take(self.len()).map(Position)
    }

    fn first_of(&self, places: &mut dyn Iterator<Item = Place>) -> Option<Place> {
        places.min_by_key(|&place| self.position_at(place))
    }

    fn describe(&self, at: &Position) -> Culprit {
        primitives(&self.index_of(*at).unwrap_or_default(), self.element(at))
    }
}

/// Generic so that a measure with another type of key gets one error, the trait's own.
#[diagnostic::do_not_recommend]
impl<T, Q: Borrow<Position> + ?Sized> Locate<Q> for TrackedVecDeque<T> {
    #[inline]
    fn locate(&self, at: &Q, _: Place) -> Place {
        self.place(*at.borrow())
    }

    fn fingerprint(&self, at: &Q) -> u64 {
        at.borrow().0 as u64
    }

    fn identify(&self, at: &Q) -> Option<usize> {
        Some(at.borrow().0 as usize)
    }
}

impl<T> Lookup<Position> for TrackedVecDeque<T> {
    type Element = T;

    #[inline]
    fn element(&self, at: &Position) -> Option<&T> {
        self.get(self.index_of(*at)?)
    }
}

/// A report gives the index.
impl<T> Entries for TrackedVecDeque<T> {
    type Key = usize;
    type Element = T;

    fn with_entry<R>(&self, number: usize, look: impl FnOnce(&usize, &T) -> R) -> Option<R> {
        let index = self.with_key(number, |at| self.index_of(*at))??;
        Some(look(&index, &self[index]))
    }
}

impl<T: fmt::Debug> fmt::Debug for TrackedVecDeque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_list(f, self.iter())
    }
}

impl<T> From<Vec<T>> for TrackedVecDeque<T> {
    fn from(items: Vec<T>) -> Self {
        Self::unwatched(items.into())
    }
}

impl<T, const N: usize> From<[T; N]> for TrackedVecDeque<T> {
    fn from(items: [T; N]) -> Self {
        Self::unwatched(items.into())
    }
}

impl<T> From<TrackedVecDeque<T>> for Vec<T> {
    fn from(queue: TrackedVecDeque<T>) -> Self {
        queue.into_inner().into()
    }
}

macro_rules! equalities {
    ($([$($parameters:tt)*] $other:ty;)*) => {$(
        impl<T: PartialEq<U>, U, $($parameters)*> PartialEq<$other> for TrackedVecDeque<T> {
            fn eq(&self, other: &$other) -> bool {
                self.plain() == other
            }
        }
    )*};
}

equalities! {
    [] Vec<U>;
    [] &[U];
    [] &mut [U];
    [const N: usize] [U; N];
    [const N: usize] &[U; N];
    [const N: usize] &mut [U; N];
}

types::converts!([T] TrackedVecDeque<T>, VecDeque<T>);
types::iterates!([T] TrackedVecDeque<T>, vec_deque::Iter<'a, T>, vec_deque::IterMut<'a, T>);
