//! Lets the copies of one rule share their results.
//!
//! `#[invariant]` on an impl block copies its condition to the entry and exit of every method, and
//! each copy of a closure is a type of its own. So for `items.every(..)` it writes
//! `Receiver::<Key, _>::new(&items).get().every(..)`, with the same `Key` in each.

use super::argument::{Argument, Seen};
use super::collection::Collection;
use super::rule::{every, refuse_captures, sum};
use super::terms::Term;
use super::view::View;
use alloc::{boxed::Box, rc::Rc, sync::Arc};
use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Deref;

/// A tracked collection, or a pointer to one.
pub trait Holder {
    /// That collection's type.
    type Collection: Collection;

    /// That collection.
    fn collection(&self) -> &Self::Collection;
}

macro_rules! holders {
    ($($pointer:ty),*) => {$(
        impl<H: Holder> Holder for $pointer {
            type Collection = H::Collection;

            #[inline(always)]
            fn collection(&self) -> &H::Collection {
                H::collection(self)
            }
        }
    )*};
}

holders!(&H, &mut H, Box<H>, Rc<H>, Arc<H>);

/// Tells one rule of an invariant from all others on the same type.
pub struct RuleNumber<const NUMBER: u128>;

/// Joins a number that is unique in one crate with a hash of where it is.
pub const fn rule_number(module: &str, number: u64) -> u128 {
    let (mut bytes, mut hash) = (module.as_bytes(), 0xCBF2_9CE4_8422_2325_u64);
    while let [byte, rest @ ..] = bytes {
        (bytes, hash) = (rest, (hash ^ *byte as u64).wrapping_mul(0x100_0000_01B3));
    }
    (hash as u128) << 64 | number as u128
}

/// What a method named like a rule's is called on. Method lookup passes over an impl whose bounds
/// do not hold, and follows `Deref`.
pub struct Receiver<Key, R>(Foreign<R>, PhantomData<Key>);

/// A receiver that is no tracked collection.
pub struct Foreign<R>(Cell<Option<R>>);

/// A tracked collection, for a rule that is known by `Key`.
pub struct Shared<'c, Key, C>(&'c C, PhantomData<Key>);

impl<Key, R> Receiver<Key, R> {
    /// Holds a receiver until `get` is called.
    #[inline(always)]
    pub fn new(receiver: R) -> Self {
        Self(Foreign(Cell::new(Some(receiver))), PhantomData)
    }
}

impl<'c, Key, H: Holder> Receiver<Key, &'c H> {
    /// The collection, with the same methods for rules as it has itself.
    #[inline(always)]
    pub fn get(&self) -> Shared<'c, Key, H::Collection> {
        Shared(self.0.get().collection(), PhantomData)
    }
}

impl<R> Foreign<R> {
    /// The receiver as it was.
    #[inline(always)]
    pub fn get(&self) -> R {
        self.0.take().expect("a receiver is asked for once")
    }
}

impl<Key, R> Deref for Receiver<Key, R> {
    type Target = Foreign<R>;

    #[inline(always)]
    fn deref(&self) -> &Foreign<R> {
        &self.0
    }
}

impl<'c, Key, C: Collection> Shared<'c, Key, C> {
    #[inline(always)]
    pub fn every<F: Fn(View<'_, C>, C::Given<'c>) -> bool>(self, rule: F) -> bool {
        const { refuse_captures::<F>() };
        every::<Key, F, C, ()>(
            self.0,
            (),
            #[inline(always)]
            move |view, (), key| rule(view, key),
        )
    }

    #[inline(always)]
    pub fn every_with<A: Argument, F>(self, argument: A, rule: F) -> bool
    where
        F: for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> bool,
    {
        const { refuse_captures::<F>() };
        every::<Key, F, C, A>(self.0, argument, rule)
    }

    #[inline(always)]
    pub fn total<N: Term, F: Fn(View<'_, C>, C::Given<'c>) -> N>(self, rule: F) -> i128 {
        const { refuse_captures::<F>() };
        sum::<Key, F, C, (), N, false>(
            self.0,
            (),
            #[inline(always)]
            move |view, (), key| rule(view, key),
        )
    }

    #[inline(always)]
    pub fn total_with<A: Argument, N: Term, F>(self, argument: A, rule: F) -> i128
    where
        F: for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> N,
    {
        const { refuse_captures::<F>() };
        sum::<Key, F, C, A, N, false>(self.0, argument, rule)
    }
}
