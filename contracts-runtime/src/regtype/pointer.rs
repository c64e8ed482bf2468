//! The pointers that regtypes look through, and what each lets a check remember.

use super::check::{Check, Keeper};
use super::verdict::Verdict;
use crate::Tracked;
use crate::cache::Remembers;
use crate::cache::counted::Counted;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

/// A pointer that regtypes look through.
pub trait Pointer: Deref {
    /// Whether it can hold an entry. If not, a check that starts at it starts at its value.
    const REMEMBERS: bool = false;

    /// Checks the value as one node. The type `K` stands for what `walk` asks of it.
    #[inline(always)]
    fn follow<'t, K: ?Sized, V: Verdict>(
        &self,
        check: &mut Check<'t, V>,
        is_cached: bool,
        walk: impl FnOnce(&Self::Target, &mut Check<'t, V>) -> V,
    ) -> V {
        check.plain_node::<K, _>(is_cached, &**self, walk)
    }
}

impl<T: ?Sized> Pointer for Box<T> {}

impl<T: ?Sized> Pointer for &mut T {}

impl<T: ?Sized> Pointer for &T {
    #[inline(always)]
    fn follow<'t, K: ?Sized, V: Verdict>(
        &self,
        check: &mut Check<'t, V>,
        is_cached: bool,
        walk: impl FnOnce(&T, &mut Check<'t, V>) -> V,
    ) -> V {
        check.pass_shared_pointer();
        check.plain_node::<K, T>(is_cached, self, walk)
    }
}

macro_rules! remembering {
    ($($pointer:ident, $is_shared:expr;)*) => {$(
        impl<T: ?Sized> Pointer for $pointer<T> {
            const REMEMBERS: bool = true;

            #[inline(always)]
            fn follow<'t, K: ?Sized, V: Verdict>(
                &self,
                check: &mut Check<'t, V>,
                is_cached: bool,
                walk: impl FnOnce(&T, &mut Check<'t, V>) -> V,
            ) -> V {
                if !is_cached && $is_shared(self) {
                    check.pass_shared_pointer();
                }
                let keeper = ByPointer(is_cached.then_some(self), PhantomData::<K>);
                check.node::<K, T>(keeper, self, walk)
            }
        }
    )*};
}

remembering! {
    Rc, Counted::is_shared;
    Arc, Counted::is_shared;
    Tracked, |_| false;
}

struct ByPointer<'a, P, K: ?Sized>(Option<&'a P>, PhantomData<K>);

impl<P: Remembers<()>, K: ?Sized> Keeper for ByPointer<'_, P, K> {
    const ADMITS_ALL: bool = P::ADMITS_ALL;

    #[inline(always)]
    fn recall<V>(&self, check: &Check<'_, V>) -> Option<u32> {
        Some(self.0?.recall::<K>(check.thread)?.weight)
    }

    #[inline(always)]
    fn remember<V>(&self, check: &Check<'_, V>, weight: u32) -> bool {
        match self.0 {
            Some(pointer) => pointer.remember::<K>(check.thread, (), weight),
            None => false,
        }
    }
}

/// Calls a macro with each pointer type, written over `T`, and its lifetime if it has one.
macro_rules! for_each_pointer {
    ($each:ident) => {
        $each!(&'a T, 'a);
        $each!(&'a mut T, 'a);
        $each!(Box<T>);
        $each!(std::rc::Rc<T>);
        $each!(std::sync::Arc<T>);
        $each!(crate::Tracked<T>);
    };
}
pub(super) use for_each_pointer;
