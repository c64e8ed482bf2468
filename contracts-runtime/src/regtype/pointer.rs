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
    fn follow<K: ?Sized, V: Verdict>(
        &self,
        check: &mut Check<V>,
        is_cached: bool,
        walk: impl FnOnce(&Self::Target, &mut Check<V>) -> V,
    ) -> V {
        check.plain_node::<K, _>(is_cached, &**self, walk)
    }
}

impl<T: ?Sized> Pointer for Box<T> {}

impl<T: ?Sized> Pointer for &mut T {}

impl<T: ?Sized> Pointer for &T {
    #[inline(always)]
    fn follow<K: ?Sized, V: Verdict>(
        &self,
        check: &mut Check<V>,
        is_cached: bool,
        walk: impl FnOnce(&T, &mut Check<V>) -> V,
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
            fn follow<K: ?Sized, V: Verdict>(
                &self,
                check: &mut Check<V>,
                is_cached: bool,
                walk: impl FnOnce(&T, &mut Check<V>) -> V,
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

impl<P, K: ?Sized> Copy for ByPointer<'_, P, K> {}

impl<P, K: ?Sized> Clone for ByPointer<'_, P, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Remembers<()>, K: ?Sized> Keeper for ByPointer<'_, P, K> {
    const ADMITS_ALL: bool = P::ADMITS_ALL;

    #[inline(always)]
    fn may_have_entry(self) -> bool {
        self.0.is_some_and(P::may_remember)
    }

    #[inline(always)]
    fn recall(self) -> Option<u32> {
        Some(self.0?.recall::<K>()?.weight)
    }

    #[inline(always)]
    fn recall_quickly(self) -> Option<u32> {
        let mut found = None;
        (self.0?).recall_quickly::<K>(|weight| found = Some(weight), || ());
        found
    }

    #[inline(always)]
    fn remember(self, weight: u32) -> bool {
        (self.0).is_some_and(|pointer| pointer.remember::<K>(&(), weight))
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
