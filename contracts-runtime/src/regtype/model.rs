//! Proves that a field marked `like` holds what its model does, so that the derive can vouch for it.

use crate::nodes::{Memoized, Tracked};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Deref;
#[cfg(not(contracts_no_std))]
use std::collections::{HashMap, HashSet};

/// A model that has the layers of `F`, and inside them the very same immutable types.
#[diagnostic::on_unimplemented(
    message = "`{F}` is not like `{Self}`",
    label = "the type in `like` does not describe this field",
    note = "for each foreign layer write the standard one: `Box`, `Rc` or `Arc` for a pointer, `Vec` for a sequence, `BTreeMap` for a map",
    note = "leave `Memoized`, and the types inside the layers, as they are",
    note = "a type inside must not change behind `&`: derive `Regtype` for your own, or make the field `#[regtype(opaque)]`",
    note = "a pointer needs `Deref`, and a sequence or map needs `IntoIterator` on a reference"
)]
pub trait Models<'a, F: ?Sized> {}

/// Compiles only if `M` models `F`.
pub fn models<'a, M: Models<'a, F> + ?Sized, F: ?Sized>() {}

macro_rules! mirror {
    ($([$($parameters:tt)*] $model:ty, $real:ty where [$($bounds:tt)*];)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, $($parameters)*> Models<'a, $real> for $model where $($bounds)* {}
    )*};
}

mirror! {
    [F: Deref + ?Sized, M: ?Sized] &M, F where [M: Models<'a, F::Target>];
    [F: Deref + ?Sized, M: ?Sized] Box<M>, F where [M: Models<'a, F::Target>];
    [F: Deref + ?Sized, M: ?Sized] Rc<M>, F where [M: Models<'a, F::Target>];
    [F: Deref + ?Sized, M: ?Sized] Arc<M>, F where [M: Models<'a, F::Target>];
    [F: ?Sized, M: ?Sized] Memoized<M>, Memoized<F> where [M: Models<'a, F>];
    [F: ?Sized, M: ?Sized] Tracked<M>, Tracked<F> where [M: Models<'a, F>];
}

/// Makes models of types that are not pointers: a pattern is given the real value as it is.
macro_rules! not_pointers {
    ($([$($parameters:tt)*] $model:ty, $real:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> $crate::regtype::like::Like<$real> for $model {
            type Target = $real;

            #[allow(clippy::needless_lifetimes, reason = "a few of the types have another")]
            fn target<'v>(value: &'v $real) -> &'v Self::Target {
                value
            }
        }
    )*};
}
pub(super) use not_pointers;

macro_rules! sequences {
    ($([$($parameters:tt)*] $model:ty;)*) => {$(
        not_pointers! { [F: ?Sized, M, $($parameters)*] $model, F; }
        mirror! {
            [F: ?Sized + 'a, T: 'a, M: Models<'a, T>, $($parameters)*] $model, F
            where [&'a F: IntoIterator<Item = &'a T>];
        }
    )*};
}

sequences! {
    [] Option<M>;
    [] [M];
    [const N: usize] [M; N];
    [] Vec<M>;
    [] VecDeque<M>;
    [] LinkedList<M>;
    [] BinaryHeap<M>;
    [] BTreeSet<M>;
}

#[cfg(not(contracts_no_std))]
sequences! {
    [S] HashSet<M, S>;
}

macro_rules! maps {
    ($([$($parameters:tt)*] $model:ty;)*) => {$(
        not_pointers! { [F: ?Sized, K, M, $($parameters)*] $model, F; }
        mirror! {
            [F: ?Sized + 'a, A: 'a, B: 'a, K: Models<'a, A>, M: Models<'a, B>, $($parameters)*] $model, F
            where [&'a F: IntoIterator<Item = (&'a A, &'a B)>];
        }
    )*};
}

maps! {
    [] BTreeMap<K, M>;
}

#[cfg(not(contracts_no_std))]
maps! {
    [S] HashMap<K, M, S>;
}

macro_rules! tuples {
    () => {};
    ($model:ident $real:ident $($models:ident $reals:ident)*) => {
        not_pointers! { [$model, $real, $($models, $reals),*] ($model, $($models),*), ($real, $($reals),*); }
        mirror! {
            [$model, $real, $($models, $reals),*] ($model, $($models),*), ($real, $($reals),*)
            where [$model: Models<'a, $real>, $($models: Models<'a, $reals>),*];
        }
        tuples!($($models $reals)*);
    };
}

tuples!(A A2 B B2 C C2 D D2 E E2 F F2 G G2 H H2 I I2 J J2 K K2 L L2);
