//! Which parameters can be lent to the cache, and what they are seen to reach.

use super::check::Place;
use super::loan::Loan;
use std::collections::{BTreeMap, BTreeSet, HashMap, LinkedList, VecDeque};
use std::ops::Deref;

/// A derived type, or a way to reach one that stays as it is behind `&`.
pub trait Lendable {
    /// Whether it has nodes that only a loan lets a check remember.
    const HAS_PLAIN_NODES: bool;

    /// Whether `place` is this value or a part of it, behind at most `pointers` pointers.
    fn reaches(&self, place: Place, pointers: u8) -> bool;
}

/// Whether `place` is `value`. The type matters: a field may share its owner's address.
#[inline]
pub fn is_at<T: ?Sized>(value: &T, place: Place) -> bool {
    Place::of::<(), T>(value) == place
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Lendable + ?Sized> Lendable for $pointer {
            const HAS_PLAIN_NODES: bool = true;

            fn reaches(&self, place: Place, pointers: u8) -> bool {
                pointers > 0 && T::reaches(self, place, pointers - 1)
            }
        }
    )*};
}

pointers!(&T, Box<T>);

impl<T: Lendable> Lendable for Option<T> {
    const HAS_PLAIN_NODES: bool = T::HAS_PLAIN_NODES;

    fn reaches(&self, place: Place, pointers: u8) -> bool {
        (self.as_ref()).is_some_and(|value| value.reaches(place, pointers))
    }
}

/// A long slice is searched only at the element whose memory holds the place.
const SEARCHED_ELEMENTS: usize = 4;

impl<T: Lendable> Lendable for [T] {
    const HAS_PLAIN_NODES: bool = true;

    fn reaches(&self, place: Place, pointers: u8) -> bool {
        let offset = place.address().wrapping_sub(self.as_ptr().addr());
        let holder = (offset.checked_div(size_of::<T>())).and_then(|index| self.get(index));
        let mut candidates = holder
            .into_iter()
            .chain(self.iter().take(SEARCHED_ELEMENTS));
        pointers > 0 && candidates.any(|element| element.reaches(place, pointers - 1))
    }
}

macro_rules! slices {
    ($([$($parameters:tt)*] $slice:ty;)*) => {$(
        impl<T: Lendable, $($parameters)*> Lendable for $slice {
            const HAS_PLAIN_NODES: bool = true;

            fn reaches(&self, place: Place, pointers: u8) -> bool {
                self.as_slice().reaches(place, pointers)
            }
        }
    )*};
}

slices! {
    [] Vec<T>;
    [const N: usize] [T; N];
}

/// A child with its label, as in a trie or a cons cell.
impl<A, B: Lendable> Lendable for (A, B) {
    const HAS_PLAIN_NODES: bool = B::HAS_PLAIN_NODES;

    fn reaches(&self, place: Place, pointers: u8) -> bool {
        self.1.reaches(place, pointers)
    }
}

macro_rules! unsearched {
    ($([$($parameters:tt)*] $collection:ty;)*) => {$(
        impl<T: Lendable, $($parameters)*> Lendable for $collection {
            const HAS_PLAIN_NODES: bool = true;

            fn reaches(&self, _: Place, _: u8) -> bool {
                false
            }
        }
    )*};
}

unsearched! {
    [] VecDeque<T>;
    [] LinkedList<T>;
    [] BTreeSet<T>;
    [K] BTreeMap<K, T>;
    [K, S] HashMap<K, T, S>;
}

/// Wraps a parameter or field of any type. Unless the type is [`Lendable`], lookup passes over
/// the inherent items and finds those of `Unlent` and [`NoPlainNodes`], which do nothing.
pub struct Lend<T>(pub T);
/// The fallback of [`Lend`]'s methods.
pub struct Unlent;
/// The fallback of [`Lend`]'s constant.
pub trait NoPlainNodes {
    /// See [`Lendable`].
    const HAS_PLAIN_NODES: bool = false;
}

impl<T> NoPlainNodes for Lend<T> {}

impl<'a, T: Lendable + ?Sized> Lend<&'a T> {
    /// See [`Lendable`].
    pub const HAS_PLAIN_NODES: bool = T::HAS_PLAIN_NODES;

    /// See [`Lendable`].
    #[inline]
    pub fn reaches(&self, place: Place, pointers: u8) -> bool {
        self.0.reaches(place, pointers)
    }

    /// Lends the parameter to the cache until the result is dropped, which it must be.
    #[inline(always)]
    pub fn freeze(&self) -> Loan<'a> {
        if T::HAS_PLAIN_NODES {
            Loan::open(self.0)
        } else {
            Unlent.freeze()
        }
    }
}

impl<'a, T: Lendable + ?Sized> Lend<Option<&'a T>> {
    /// The same for an optional parameter.
    #[inline(always)]
    pub fn freeze(&self) -> Loan<'a> {
        (self.0).map_or(Unlent.freeze(), |value| Lend(value).freeze())
    }
}

impl Unlent {
    /// See [`Lendable`].
    #[inline(always)]
    pub fn reaches(&self, _: Place, _: u8) -> bool {
        false
    }

    /// Lends nothing.
    #[inline(always)]
    pub fn freeze<'a>(&self) -> Loan<'a> {
        Loan::NONE
    }
}

impl<T> Deref for Lend<T> {
    type Target = Unlent;

    #[inline(always)]
    fn deref(&self) -> &Unlent {
        &Unlent
    }
}
