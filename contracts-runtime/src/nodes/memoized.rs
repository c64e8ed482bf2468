//! A value that remembers what was verified about it.

use super::memo::{self, InlineMemo};
use crate::regcheck::algorithm::Store;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

/// A value that remembers what regtypes and measures found in it, until it is next written to.
///
/// It rests on no address, so it may move, and stand behind any pointer or none. The only way to
/// write to a node deep in a tree is `DerefMut` on each node above it. So after a change, exactly
/// the nodes on the way to it are checked again.
///
/// It is four words larger than its value. Those hold one verdict, or one summary of up to three
/// words; a larger summary, and each further property, takes a block on the heap. With the `off`
/// feature it is a bare `T`.
///
/// ```
/// use contracts_runtime::{Memoized, Regtype, measure};
/// use std::rc::Rc;
///
/// #[derive(Regtype)]
/// struct Node {
///     value: u64,
///     next: Option<Rc<Memoized<Node>>>,
/// }
///
/// #[measure]
/// fn sum(node: &Memoized<Node>) -> u64 {
///     node.value + node.next.as_deref().map_or(0, sum)
/// }
///
/// let link = |next, value| Some(Rc::new(Memoized::new(Node { value, next })));
/// let mut list = (1..=1000).fold(None, link).unwrap();
/// assert_eq!(sum(&list), 500_500);
/// Rc::get_mut(&mut list).unwrap().value = 0;
/// assert_eq!(sum(&list), 499_500); // Looks at two nodes.
/// ```
///
/// It and [`Tracked`](crate::Tracked) have `Box`'s comparison, formatting, borrowing, iterator and I/O traits, and
/// are `Send` and `Sync` when `T` is. With the `serde` feature they serialize exactly as `T` does. A clone
/// starts with nothing remembered. Neither coerces to `dyn Trait` or a slice.
pub struct Memoized<T: ?Sized> {
    memo: InlineMemo,
    value: T,
}

impl<T> Memoized<T> {
    /// Wraps `value`, with nothing remembered.
    pub const fn new(value: T) -> Self {
        Self {
            memo: memo::empty(),
            value,
        }
    }

    /// Moves the value out.
    pub fn into_inner(this: Self) -> T {
        this.value
    }
}

impl<T: ?Sized> Deref for Memoized<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: ?Sized> DerefMut for Memoized<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.memo.clear();
        &mut self.value
    }
}

/// The value's type is part of the key, since subtyping can change it while the memo stays.
type MemoKey<K, T> = (PhantomData<K>, PhantomData<T>);

impl<T: ?Sized, V: Clone + Send + Sync + 'static> Store<V> for &Memoized<T> {
    const ADMITS_ALL: bool = true;

    fn may_be_shared(self) -> bool {
        true
    }

    #[inline]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        self.memo.get::<MemoKey<K, T>, V>().map_or_else(miss, hit)
    }

    #[inline]
    fn remember<K: ?Sized>(self, value: &V, _: u32) -> bool {
        self.memo.insert::<MemoKey<K, T>, V>(value.clone());
        true
    }
}
