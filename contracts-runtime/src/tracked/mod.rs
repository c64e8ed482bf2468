//! A `Box` that remembers what was verified about its contents.

mod forward;
mod memo;

use crate::__private::ENABLED;
use crate::cache::Remembers;
use crate::regcheck::Hit;
use memo::Memo;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;

/// A `Box` that remembers what regtypes and measures found in it, until it is next written to.
///
/// The only way to a node deep in a tree is `DerefMut` on each node above it. So after a change,
/// exactly the nodes on the way to it are checked again.
///
/// A node takes 48 bytes more than in a `Box`, and 48 more for each property after the first.
/// With the `off` feature it is a plain `Box`.
///
/// ```
/// use contracts_runtime::{Regtype, Tracked, measure};
///
/// #[derive(Regtype)]
/// struct Node {
///     value: u64,
///     next: Option<Tracked<Node>>,
/// }
///
/// #[measure]
/// fn sum(list: &Option<Tracked<Node>>) -> u64 {
///     list.as_ref().map_or(0, |node| node.value + sum(&node.next))
/// }
///
/// let mut list = None;
/// for value in 1..=1000 {
///     list = Some(Tracked::new(Node { value, next: list }));
/// }
/// assert_eq!(sum(&list), 500_500);
/// list.as_mut().unwrap().value = 0;
/// assert_eq!(sum(&list), 499_500); // Looks at two nodes.
/// ```
pub struct Tracked<T: ?Sized>(Box<Node<T>>);

struct Node<T: ?Sized> {
    memo: [Memo; ENABLED as usize],
    value: T,
}

impl<T> Tracked<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Box::new(Node {
            memo: [const { Memo::new() }; ENABLED as usize],
            value,
        }))
    }

    /// Moves `value` to the heap, for good.
    pub fn pin(value: T) -> Pin<Self> {
        Self::into_pin(Self::new(value))
    }

    /// Moves the value out, as `*boxed` does for a `Box`.
    #[inline]
    pub fn into_inner(this: Self) -> T {
        this.0.value
    }
}

impl<T: ?Sized> Tracked<T> {
    /// Pins the value where it is.
    pub fn into_pin(this: Self) -> Pin<Self> {
        // SAFETY: the value is in a box of its own, `Deref` and `DerefMut` never move it, and it
        // is dropped in place. Nothing but `Pin::new_unchecked` can make such a pin.
        unsafe { Pin::new_unchecked(this) }
    }

    /// Gives up the value's memory for good, as `Box::leak` does.
    pub fn leak<'a>(mut this: Self) -> &'a mut T {
        this.forget();
        &mut Box::leak(this.0).value
    }

    #[inline(always)]
    fn forget(&mut self) {
        if let Some(memo) = self.0.memo.first_mut() {
            memo.clear();
        }
    }
}

impl<T: ?Sized> Deref for Tracked<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: ?Sized> DerefMut for Tracked<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.forget();
        &mut self.0.value
    }
}

/// The value's type is part of the key, since subtyping can change it while the memo stays.
type Key<K, T> = (PhantomData<K>, PhantomData<T>);

impl<T: ?Sized, V: Clone + Send + Sync + 'static> Remembers<V> for Tracked<T> {
    const ADMITS_ALL: bool = true;

    #[inline(always)]
    fn recall<K: ?Sized>(&self) -> Option<Hit<V>> {
        let verdict = self.0.memo.first()?.get::<Key<K, T>, V>()?.clone();
        Some(Hit { verdict, weight: 1 })
    }

    #[inline(always)]
    fn recall_quickly<K: ?Sized>(
        &self,
        on_hit: impl FnOnce(u32),
        on_miss: impl FnOnce() -> V,
    ) -> V {
        let Some(value) = self.0.memo.first().and_then(Memo::get::<Key<K, T>, V>) else {
            return on_miss();
        };
        on_hit(1);
        value.clone()
    }

    #[inline(always)]
    fn remember<K: ?Sized>(&self, value: &V, _: u32) -> bool {
        let memo = self.0.memo.first();
        memo.map(|memo| memo.insert::<Key<K, T>, V>(value))
            .is_some()
    }
}
