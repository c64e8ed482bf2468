//! The pattern `[a]`, on sequences and sets, and `[(k, v)]`, also on maps.

use super::check::RegtypeCheck;
use super::through::Through;
use super::verdict::{Step, Verdict};
use crate::regcheck::walk::Walk;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
#[cfg(not(contracts_no_std))]
use std::collections::{HashMap, HashSet};

/// A collection that `[a]` applies to.
#[diagnostic::on_unimplemented(
    message = "`[..]` matches the elements of a sequence or set, but this is a `{Self}`",
    note = "for a map, write `[(key, value)]`"
)]
pub trait Sequence {
    /// An element.
    type Item;

    /// The elements.
    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;

    /// Checks each element. The closure's type stands for the pattern in the cache.
    fn every<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, is_cached: bool, walk: F) -> V
    where
        F: Fn(&Self::Item, &mut RegtypeCheck<V>) -> V,
    {
        check.plain_node::<F, Self>(is_cached, self, |all, check| each(all.items(), check, walk))
    }
}

pub(crate) fn each<V: Verdict, I: Iterator>(
    items: I,
    check: &mut RegtypeCheck<V>,
    walk: impl Fn(I::Item, &mut RegtypeCheck<V>) -> V,
) -> V {
    // A long sequence is worth remembering, though its elements are no nodes.
    Walk::current().add_weight(items.size_hint().0);
    for (index, item) in items.enumerate() {
        let verdict = walk(item, check);
        if !verdict.passed() {
            return verdict.at(Step::Index(index), index);
        }
    }
    V::PASS
}

macro_rules! sequences {
    ($([$($parameters:tt)*] $sequence:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Sequence for $sequence {
            type Item = T;

            fn items(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }
        }
    )*};
}

sequences! {
    [T] [T];
    [T] VecDeque<T>;
    [T] LinkedList<T>;
    [T] BinaryHeap<T>;
    [T] BTreeSet<T>;
}

#[cfg(not(contracts_no_std))]
sequences! {
    [T, S] HashSet<T, S>;
}

/// A collection that `[(a, b)]` applies to.
#[diagnostic::on_unimplemented(
    message = "`[(.., ..)]` matches a map or a sequence of pairs, but this is a `{Self}`"
)]
pub trait Pairs {
    /// The key.
    type First;
    /// The value.
    type Second;

    /// Checks each pair. The closure's type stands for the pattern in the cache.
    fn every_pair<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, is_cached: bool, walk: F) -> V
    where
        F: Fn((&Self::First, &Self::Second), &mut RegtypeCheck<V>) -> V;
}

#[diagnostic::do_not_recommend]
impl<S: Sequence<Item: Through<Target = (A, B)>> + ?Sized, A, B> Pairs for S {
    type First = A;
    type Second = B;

    fn every_pair<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, is_cached: bool, walk: F) -> V
    where
        F: Fn((&A, &B), &mut RegtypeCheck<V>) -> V,
    {
        // What these closures capture is fixed by their types.
        self.every(check, is_cached, |item, check| {
            item.through(check, is_cached, |(a, b), check| walk((a, b), check))
        })
    }
}

macro_rules! maps {
    ($([$($parameters:tt)*] $map:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Pairs for $map {
            type First = A;
            type Second = B;

            fn every_pair<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, cached: bool, walk: F) -> V
            where
                F: Fn((&A, &B), &mut RegtypeCheck<V>) -> V,
            {
                check.plain_node::<F, Self>(cached, self, |map, check| each(map.iter(), check, walk))
            }
        }
    )*};
}

maps! {
    [A, B] BTreeMap<A, B>;
}

#[cfg(not(contracts_no_std))]
maps! {
    [A, B, S] HashMap<A, B, S>;
}
