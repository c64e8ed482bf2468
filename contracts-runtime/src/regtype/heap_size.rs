//! How much a node holds that is not other nodes, and so how costly a test of it may be.
//!
//! `adaptive` remembers a node for the steps that it took. It cannot count those of a measure's own
//! code or of a `Prop`, so it goes by the bytes that they may read.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Deref;
#[cfg(not(contracts_no_std))]
use std::collections::{HashMap, HashSet};

/// Reading so many bytes counts as one step.
const BYTES_PER_STEP: usize = 32;
/// The bytes that a node's own step pays for.
const FREE_BYTES: usize = 64;
/// Looking must stay cheaper than the test that it may save.
const FOLLOWED_POINTERS: u8 = 2;
const FOLLOWED_ELEMENTS: usize = 8;

/// The steps that reading all of `node` would take.
pub(crate) fn steps<T: HeapSize + ?Sized>(node: &T) -> usize {
    whole(node, FOLLOWED_POINTERS).saturating_sub(FREE_BYTES) / BYTES_PER_STEP
}

fn whole<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    size_of_val(value).saturating_add(value.bytes_behind(pointers))
}

/// A type whose contents can be sized up.
pub trait HeapSize {
    /// Whether it derives `Regtype`, so that behind a shared pointer it is a node of its own.
    const IS_NODE: bool = false;

    /// The bytes that it holds outside itself, behind at most so many `pointers`.
    fn bytes_behind(&self, _pointers: u8) -> usize {
        0
    }
}

impl HeapSize for str {}
impl<T> HeapSize for [T] {}
impl<T, const N: usize> HeapSize for [T; N] {}

macro_rules! heap_size {
    ($([$($parameters:tt)*] $holder:ty, |$it:ident, $pointers:pat_param| $bytes:expr;)*) => {$(
        impl<$($parameters)*> HeapSize for $holder {
            fn bytes_behind(&self, $pointers: u8) -> usize {
                let $it = self;
                $bytes
            }
        }
    )*};
}

heap_size! {
    [] String, |it, _| it.len();
    [T] Vec<T>, |it, _| it.len() * size_of::<T>();
    [T] VecDeque<T>, |it, _| it.len() * size_of::<T>();
    [T] LinkedList<T>, |it, _| it.len() * size_of::<T>();
    [T] BinaryHeap<T>, |it, _| it.len() * size_of::<T>();
    [T] BTreeSet<T>, |it, _| it.len() * size_of::<T>();
    [K, V] BTreeMap<K, V>, |it, _| it.len() * size_of::<(K, V)>();
    [T: HeapSize] Option<T>, |it, pointers| it.as_ref().map_or(0, |it| it.bytes_behind(pointers));
    [T: HeapSize + ?Sized] Box<T>, |it, pointers| owned(&**it, pointers);
    [T: HeapSize + ?Sized] &T, |it, pointers| shared(&**it, pointers);
    [T: HeapSize + ?Sized] Rc<T>, |it, pointers| shared(&**it, pointers);
    [T: HeapSize + ?Sized] Arc<T>, |it, pointers| shared(&**it, pointers);
    [T: HeapSize + ToOwned + ?Sized] Cow<'_, T>, |it, pointers| shared(&**it, pointers);
}

#[cfg(not(contracts_no_std))]
heap_size! {
    [T, S] HashSet<T, S>, |it, _| it.len() * size_of::<T>();
    [K, V, S] HashMap<K, V, S>, |it, _| it.len() * size_of::<(K, V)>();
}

fn owned<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    pointers.checked_sub(1).map_or(0, |left| whole(value, left))
}

fn shared<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    if T::IS_NODE {
        0
    } else {
        owned(value, pointers)
    }
}

/// Sizes up a field of any type. Where an impl's bounds do not hold, method lookup passes over it,
/// follows `Deref`, and finds `UnknownSize`.
pub struct FieldSize<'a, T: ?Sized>(pub &'a T);
/// What [`FieldSize`] falls back on: nothing that can be seen.
pub struct UnknownSize;

impl<T: HeapSize + ?Sized> FieldSize<'_, T> {
    /// See [`HeapSize::bytes_behind`].
    pub fn bytes(&self, pointers: u8) -> usize {
        self.0.bytes_behind(pointers)
    }
}

impl<T: HeapSize> FieldSize<'_, Vec<T>> {
    /// What the first elements hold in their turn.
    pub fn element_bytes(&self, pointers: u8) -> usize {
        let elements = (self.0.iter()).take(if pointers > 0 { FOLLOWED_ELEMENTS } else { 0 });
        let inside = elements.map(|element| element.bytes_behind(pointers - 1));
        inside.fold(0, usize::saturating_add)
    }
}

impl<'a, T: ?Sized> FieldSize<'a, T>
where
    &'a T: IntoIterator,
{
    /// For a field marked `like`, whose own code may be called: a word for each element.
    pub fn item_bytes(&self) -> Option<usize> {
        Some((self.0.into_iter().size_hint().0).saturating_mul(size_of::<usize>()))
    }
}

impl<T: Deref<Target: HeapSize> + ?Sized> FieldSize<'_, T> {
    /// For such a field that is a pointer.
    pub fn target_bytes(&self, pointers: u8) -> usize {
        shared(&**self.0, pointers)
    }
}

impl UnknownSize {
    pub fn bytes(&self, _: u8) -> usize {
        0
    }

    pub fn element_bytes(&self, _: u8) -> usize {
        0
    }

    pub fn item_bytes(&self) -> Option<usize> {
        None
    }

    pub fn target_bytes(&self, _: u8) -> usize {
        0
    }
}

impl<T: ?Sized> Deref for FieldSize<'_, T> {
    type Target = UnknownSize;

    fn deref(&self) -> &UnknownSize {
        &UnknownSize
    }
}
