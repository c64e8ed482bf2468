//! The identity of a borrowed value.

use crate::regcheck::hash::hash_address;
use core::any::TypeId;
use core::marker::PhantomData;

/// A value, by its whole pointer and by what is being asked of it. Two values that have one id
/// while both are borrowed are the same value, or have no size and so nothing to differ in.
///
/// Types that differ only in lifetimes share an id. No code can tell them apart, so neither can a
/// verdict, and nothing is ever read through an id.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ValueId {
    pub(crate) address: usize,
    /// A slice's length or a `dyn` value's table of methods. One address may hold several of either.
    metadata: usize,
    id: TypeId,
}

impl ValueId {
    /// The type `K` stands for the question.
    pub(crate) fn of<K: ?Sized, T: ?Sized>(value: &T) -> Self {
        let address = core::ptr::from_ref(value).addr();
        let mut metadata = 0;
        if size_of::<&T>() > size_of::<usize>() {
            // SAFETY: a wide pointer is two initialized words. They are compared, never followed.
            let [first, second]: [usize; 2] = unsafe { core::mem::transmute_copy(&value) };
            metadata = first ^ second ^ address;
        }
        Self {
            address,
            metadata,
            id: typeid::of::<(PhantomData<K>, PhantomData<T>)>(),
        }
    }

    pub(crate) fn hash(&self) -> u64 {
        hash_address(self.address ^ self.metadata.rotate_left(usize::BITS / 2))
    }
}
