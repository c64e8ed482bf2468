//! Room for one value of any type, without an allocation when the value is small.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

/// Holds a value in place if it fits in `WORDS` words, else in a box. It does not know whether it
/// holds one, or of which type, so it must allow for one that changes behind `&`, as a `RefCell`
/// does when it is cloned.
pub(crate) struct Room<const WORDS: usize>(UnsafeCell<MaybeUninit<[usize; WORDS]>>);

/// Drops the value in a room, which must be of the type that this function was made for.
pub(crate) type DropFn<const WORDS: usize> = unsafe fn(&mut Room<WORDS>);

impl<const WORDS: usize> Room<WORDS> {
    pub(crate) const fn empty() -> Self {
        Self(UnsafeCell::new(MaybeUninit::uninit()))
    }

    const fn fits<T>() -> bool {
        size_of::<T>() <= size_of::<Self>() && align_of::<T>() <= align_of::<Self>()
    }

    /// What must be called on a room that holds a `T`, if anything.
    pub(crate) const fn drop_fn<T>() -> Option<DropFn<WORDS>> {
        if std::mem::needs_drop::<T>() || !Self::fits::<T>() {
            Some(Self::drop_as::<T>)
        } else {
            None
        }
    }

    /// Moves `value` in, over whatever was there.
    #[inline(always)]
    pub(crate) fn put<T>(&mut self, value: T) {
        const { assert!(WORDS > 0) };
        let start = self.0.get();
        if Self::fits::<T>() {
            // SAFETY: the room is large enough and aligned for a `T`.
            unsafe { start.cast::<T>().write(value) }
        } else {
            // SAFETY: a box of a sized value is one word.
            unsafe { start.cast::<Box<T>>().write(Box::new(value)) }
        }
    }

    /// # Safety
    /// The room holds a `T`.
    #[inline(always)]
    pub(crate) unsafe fn get<T>(&self) -> &T {
        let start = self.0.get();
        if Self::fits::<T>() {
            // SAFETY: `put` wrote the value here.
            unsafe { &*start.cast::<T>() }
        } else {
            // SAFETY: `put` wrote the box here.
            unsafe { &*start.cast::<Box<T>>() }
        }
    }

    /// # Safety
    /// The room holds a `T`, and counts as empty afterwards.
    unsafe fn drop_as<T>(&mut self) {
        let start = self.0.get();
        if Self::fits::<T>() {
            // SAFETY: `put` wrote the value here.
            unsafe { start.cast::<T>().drop_in_place() }
        } else {
            // SAFETY: `put` wrote the box here.
            unsafe { start.cast::<Box<T>>().drop_in_place() }
        }
    }
}

/// A value whose type is forgotten, but which is still dropped.
pub(crate) struct Erased<const WORDS: usize> {
    room: Room<WORDS>,
    drop: Option<DropFn<WORDS>>,
    not_send: PhantomData<*const ()>,
}

impl<const WORDS: usize> Erased<WORDS> {
    /// # Safety
    /// Dropping `value` is sound even after the lifetimes in `T` have ended.
    #[inline]
    pub(crate) unsafe fn new<T>(value: T) -> Self {
        let mut room = Room::empty();
        room.put(value);
        Self {
            room,
            drop: Room::drop_fn::<T>(),
            not_send: PhantomData,
        }
    }

    /// # Safety
    /// This was made from a `T`.
    #[inline]
    pub(crate) unsafe fn get<T>(&self) -> &T {
        // SAFETY: `new` put a `T` in the room.
        unsafe { self.room.get() }
    }
}

impl<const WORDS: usize> Drop for Erased<WORDS> {
    #[inline]
    fn drop(&mut self) {
        if let Some(drop) = self.drop {
            // SAFETY: `new` chose the function for the value that it put in the room.
            unsafe { drop(&mut self.room) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Erased, Room};
    use std::rc::Rc;

    #[repr(align(16))]
    struct Aligned;

    #[test]
    fn only_a_small_value_with_a_words_alignment_stays_in_place() {
        assert!(Room::<2>::fits::<[usize; 2]>() && Room::<2>::fits::<u8>());
        assert!(!Room::<2>::fits::<[usize; 3]>() && !Room::<2>::fits::<Aligned>());
        assert!(Room::<2>::drop_fn::<u8>().is_none());
        assert!(Room::<2>::drop_fn::<[usize; 3]>().is_some(), "for the box");
    }

    #[test]
    fn a_value_is_dropped_once_wherever_it_is_held() {
        let token = Rc::new(7);
        // SAFETY: the values are `'static`, and each is read as the type that it was made from.
        let both = unsafe {
            let small = Erased::<1>::new(token.clone());
            let large = Erased::<1>::new([token.clone(), token.clone()]);
            assert_eq!(
                (**small.get::<Rc<i32>>(), *large.get::<[Rc<i32>; 2]>()[1]),
                (7, 7)
            );
            (small, large)
        };
        assert_eq!(Rc::strong_count(&token), 4);
        drop(both);
        assert_eq!(Rc::strong_count(&token), 1);
    }
}
