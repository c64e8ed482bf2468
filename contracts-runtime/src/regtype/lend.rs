//! Which parameters can be lent to the cache, and what they are seen to reach.

use crate::cache::loans::{FrozenValues, Loan};
use crate::cache::value_id::ValueId;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::vec::Vec;
use core::ops::Deref;
#[cfg(not(contracts_no_std))]
use std::collections::HashMap;

/// A condition looks at a parameter, or a little below it.
const LISTED_POINTERS: u8 = 2;
/// A slice is listed whole, but pointers are followed only out of its first elements.
const FOLLOWED_ELEMENTS: usize = 4;

/// The frozen values at which a check may start.
pub type Listing = Vec<FrozenValues>;

/// Where a listing stands.
#[derive(Clone, Copy)]
pub struct Reach {
    /// How many more it may follow.
    pointers: u8,
    /// A value in the first element of a slice stands for its like in all of them.
    count: usize,
    stride: usize,
}

impl Reach {
    const START: Self = Self {
        pointers: LISTED_POINTERS,
        count: 1,
        stride: 0,
    };

    /// Lists `value`. The type matters: a field may share its owner's address.
    #[inline(always)]
    pub fn add<T: ?Sized>(self, value: &T, listing: &mut Listing) {
        if self.count > 0 {
            listing.push(FrozenValues {
                first: ValueId::of::<(), T>(value),
                count: self.count,
                stride: self.stride,
            });
        }
    }

    /// For what one element of a slice has and another may lack, such as a variant's fields.
    #[inline(always)]
    pub fn alone(self) -> Self {
        Self { count: 1, ..self }
    }

    #[inline(always)]
    fn behind_pointer(self) -> Option<Self> {
        let pointers = self.pointers.checked_sub(1)?;
        Some(Self { pointers, ..self }.alone())
    }
}

/// A derived type, or a way to reach one that stays as it is behind `&`.
pub trait Lendable {
    /// Whether it has nodes that only a loan lets a check remember.
    const HAS_PLAIN_NODES: bool;

    /// Lists the derived values in it, as far as `reach` goes.
    fn list(&self, reach: Reach, listing: &mut Listing);
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Lendable + ?Sized> Lendable for $pointer {
            const HAS_PLAIN_NODES: bool = true;

            #[inline]
            fn list(&self, reach: Reach, listing: &mut Listing) {
                if let Some(reach) = reach.behind_pointer() {
                    T::list(self, reach, listing);
                }
            }
        }
    )*};
}

pointers!(&T, Box<T>);

impl<T: Lendable> Lendable for Option<T> {
    const HAS_PLAIN_NODES: bool = T::HAS_PLAIN_NODES;

    #[inline]
    fn list(&self, reach: Reach, listing: &mut Listing) {
        if let Some(value) = self {
            T::list(value, reach.alone(), listing);
        }
    }
}

impl<T: Lendable> Lendable for [T] {
    const HAS_PLAIN_NODES: bool = true;

    fn list(&self, reach: Reach, listing: &mut Listing) {
        let Some(mut reach) = reach.behind_pointer() else {
            return;
        };
        (reach.count, reach.stride) = (self.len(), size_of::<T>());
        for element in self.iter().take(FOLLOWED_ELEMENTS) {
            T::list(element, reach, listing);
            reach.count = 0;
        }
    }
}

macro_rules! slices {
    ($([$($parameters:tt)*] $slice:ty;)*) => {$(
        impl<T: Lendable, $($parameters)*> Lendable for $slice {
            const HAS_PLAIN_NODES: bool = true;

            #[inline]
            fn list(&self, reach: Reach, listing: &mut Listing) {
                <[T]>::list(self, reach, listing);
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

    #[inline]
    fn list(&self, reach: Reach, listing: &mut Listing) {
        B::list(&self.1, reach, listing);
    }
}

macro_rules! unlisted {
    ($([$($parameters:tt)*] $collection:ty;)*) => {$(
        impl<T: Lendable, $($parameters)*> Lendable for $collection {
            const HAS_PLAIN_NODES: bool = true;

            #[inline]
            fn list(&self, _: Reach, _: &mut Listing) {}
        }
    )*};
}

unlisted! {
    [] VecDeque<T>;
    [] LinkedList<T>;
    [] BTreeSet<T>;
    [K] BTreeMap<K, T>;
}

#[cfg(not(contracts_no_std))]
unlisted! {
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
    pub fn list(&self, reach: Reach, listing: &mut Listing) {
        T::list(self.0, reach, listing);
    }

    /// Lends the parameter to the cache until the result is dropped, which it must be.
    #[inline(always)]
    pub fn freeze(&self) -> Loan<'a> {
        if T::HAS_PLAIN_NODES {
            Loan::open(|listing| self.list(Reach::START, listing))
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
    pub fn list(&self, _: Reach, _: &mut Listing) {}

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
