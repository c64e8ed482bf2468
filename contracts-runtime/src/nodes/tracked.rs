//! A `Box` that remembers what was verified about its contents.

use super::memoized::Memoized;
use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};
use core::pin::Pin;

/// A `Box` that remembers what regtypes and measures found in it, until it is next written to.
///
/// It is a [`Memoized`] in a box, so it costs the same room, and after a change exactly the nodes
/// on the way to it are checked again. With the `off` feature it is a plain `Box`.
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
pub struct Tracked<T: ?Sized>(Box<Memoized<T>>);

impl<T> Tracked<T> {
    /// Moves `value` to the heap.
    pub fn new(value: T) -> Self {
        Self(Box::new(Memoized::new(value)))
    }

    /// Moves `value` to the heap, for good.
    pub fn pin(value: T) -> Pin<Self> {
        Self::into_pin(Self::new(value))
    }

    /// Moves the value out, as `*boxed` does for a `Box`.
    pub fn into_inner(this: Self) -> T {
        Memoized::into_inner(*this.0)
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
    pub fn leak<'a>(this: Self) -> &'a mut T {
        Box::leak(this.0).deref_mut()
    }

    pub(crate) fn node(this: &Self) -> &Memoized<T> {
        &this.0
    }
}

impl<T: ?Sized> Deref for Tracked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> DerefMut for Tracked<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
