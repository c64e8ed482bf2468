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
    pub fn alone(self) -> Self {
        Self { count: 1, ..self }
    }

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

macro_rules! lendable {
    ($([$($parameters:tt)*] $holder:ty, $has_plain_nodes:expr, |$it:pat_param, $reach:pat_param| $parts:expr;)*) => {$(
        impl<$($parameters)*> Lendable for $holder {
            const HAS_PLAIN_NODES: bool = $has_plain_nodes;

            #[inline]
            fn list(&self, $reach: Reach, listing: &mut Listing) {
                let $it = self;
                if let Some((part, reach)) = $parts {
                    Lendable::list(part, reach, listing);
                }
            }
        }
    )*};
}

lendable! {
    [T: Lendable + ?Sized] &T, true, |it, reach| Some(&**it).zip(reach.behind_pointer());
    [T: Lendable + ?Sized] Box<T>, true, |it, reach| Some(&**it).zip(reach.behind_pointer());
    [T: Lendable] Option<T>, T::HAS_PLAIN_NODES, |it, reach| it.as_ref().zip(Some(reach.alone()));
    [T: Lendable] Vec<T>, true, |it, reach| Some((&it[..], reach));
    [T: Lendable, const N: usize] [T; N], true, |it, reach| Some((&it[..], reach));
    // A child with its label, as in a trie or a cons cell.
    [A, T: Lendable] (A, T), T::HAS_PLAIN_NODES, |it, reach| Some((&it.1, reach));
    // The elements of these are not evenly spaced, so none is listed.
    [T: Lendable] VecDeque<T>, true, |_, _| None::<(&T, _)>;
    [T: Lendable] LinkedList<T>, true, |_, _| None::<(&T, _)>;
    [T: Lendable] BTreeSet<T>, true, |_, _| None::<(&T, _)>;
    [K, T: Lendable] BTreeMap<K, T>, true, |_, _| None::<(&T, _)>;
}

#[cfg(not(contracts_no_std))]
lendable! {
    [K, T: Lendable, S] HashMap<K, T, S>, true, |_, _| None::<(&T, _)>;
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
    pub fn freeze(&self) -> Loan<'a> {
        (self.0).map_or(Unlent.freeze(), |value| Lend(value).freeze())
    }
}

impl Unlent {
    /// See [`Lendable`].
    pub fn list(&self, _: Reach, _: &mut Listing) {}

    /// Lends nothing.
    pub fn freeze<'a>(&self) -> Loan<'a> {
        Loan::NONE
    }
}

impl<T> Deref for Lend<T> {
    type Target = Unlent;

    fn deref(&self) -> &Unlent {
        &Unlent
    }
}
