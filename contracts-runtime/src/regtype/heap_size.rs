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
#[inline(always)]
pub(crate) fn steps<T: HeapSize + ?Sized>(node: &T) -> usize {
    whole(node, FOLLOWED_POINTERS).saturating_sub(FREE_BYTES) / BYTES_PER_STEP
}

#[inline(always)]
fn whole<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    size_of_val(value).saturating_add(value.bytes_behind(pointers))
}

/// A type whose contents can be sized up.
pub trait HeapSize {
    /// Whether it derives `Regtype`, so that behind a shared pointer it is a node of its own.
    const IS_NODE: bool = false;

    /// The bytes that it holds outside itself, behind at most so many `pointers`.
    #[inline(always)]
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
            #[inline(always)]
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

#[inline]
fn owned<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    pointers.checked_sub(1).map_or(0, |left| whole(value, left))
}

#[inline(always)]
fn shared<T: HeapSize + ?Sized>(value: &T, pointers: u8) -> usize {
    if T::IS_NODE {
        0
    } else {
        owned(value, pointers)
    }
}

/// Sizes up a field by the best means that its type has. Method lookup passes over an impl whose
/// bounds do not hold, and follows `Deref`.
pub struct Bulk<'a, T: ?Sized>(ByTrait<'a, T>);
/// The second choice of [`Bulk`].
pub struct ByTrait<'a, T: ?Sized>(&'a T);
/// The same as [`Bulk`] for a field that is marked `like`, whose own code may be called.
pub struct ForeignBulk<'a, T: ?Sized>(ByTarget<'a, T>);
/// The second choice of [`ForeignBulk`].
pub struct ByTarget<'a, T: ?Sized>(&'a T);
/// The last choice of both.
pub struct Slight;

impl<'a, T: ?Sized> Bulk<'a, T> {
    /// Holds a field.
    #[inline(always)]
    pub fn of(field: &'a T) -> Self {
        Self(ByTrait(field))
    }
}

impl<T: HeapSize> Bulk<'_, Vec<T>> {
    /// See [`HeapSize::bytes_behind`].
    #[inline(always)]
    pub fn bytes(&self, pointers: u8) -> usize {
        let elements = (self.0.0.iter()).take(if pointers > 0 { FOLLOWED_ELEMENTS } else { 0 });
        let inside = elements.map(|element| element.bytes_behind(pointers - 1));
        inside.fold(self.0.bytes(pointers), usize::saturating_add)
    }
}

impl<T: HeapSize + ?Sized> ByTrait<'_, T> {
    /// See [`HeapSize::bytes_behind`].
    #[inline(always)]
    pub fn bytes(&self, pointers: u8) -> usize {
        self.0.bytes_behind(pointers)
    }
}

impl<'a, T: ?Sized> ForeignBulk<'a, T> {
    /// Holds a field.
    #[inline(always)]
    pub fn of(field: &'a T) -> Self {
        Self(ByTarget(field))
    }
}

impl<'a, T: ?Sized> ForeignBulk<'a, T>
where
    &'a T: IntoIterator,
{
    /// A word for each element.
    #[inline(always)]
    pub fn bytes(&self, _: u8) -> usize {
        (self.0.0.into_iter().size_hint().0).saturating_mul(size_of::<usize>())
    }
}

impl<T: Deref<Target: HeapSize> + ?Sized> ByTarget<'_, T> {
    /// See [`HeapSize::bytes_behind`].
    #[inline(always)]
    pub fn bytes(&self, pointers: u8) -> usize {
        shared(&**self.0, pointers)
    }
}

impl Slight {
    /// Nothing that can be seen.
    #[inline(always)]
    pub fn bytes(&self, _: u8) -> usize {
        0
    }
}

macro_rules! choices {
    ($($choice:ident => $next:ty, |$it:pat_param| $value:expr;)*) => {$(
        impl<'a, T: ?Sized> Deref for $choice<'a, T> {
            type Target = $next;

            #[inline(always)]
            fn deref(&self) -> &$next {
                let $it = self;
                $value
            }
        }
    )*};
}

choices! {
    Bulk => ByTrait<'a, T>, |it| &it.0;
    ByTrait => Slight, |_| &Slight;
    ForeignBulk => ByTarget<'a, T>, |it| &it.0;
    ByTarget => Slight, |_| &Slight;
}
