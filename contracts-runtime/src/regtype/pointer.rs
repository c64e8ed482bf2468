//! The pointers that regtypes look through, and the store that each gives its value.

use super::check::RegtypeCheck;
use super::verdict::Verdict;
use crate::cache::pointer::Counted;
use crate::nodes::{Memoized, Tracked};
use crate::settings::ENABLED;
use core::ops::Deref;

/// What is known, when compiling, of the value behind a pointer.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// False under `#[regtype(uncached)]`.
    pub(super) is_cached: bool,
    /// Whether it is a node by itself, so that the pointer need not be one.
    pub(super) has_memo: bool,
}

/// Each checks a pointer's value as one node. The type `K` stands for what `walk` asks of it.
impl<V: Verdict> RegtypeCheck<V> {
    pub(super) fn follow_unique<K: ?Sized, T: ?Sized>(
        &mut self,
        pointer: &(impl Deref<Target = T> + ?Sized),
        target: Target,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        match target.has_memo {
            true => walk(pointer, self),
            false => self.plain_node::<K, T>(target.is_cached, pointer, walk),
        }
    }

    /// References may form a ring, which no memo would ever see the end of.
    pub(super) fn follow_reference<K: ?Sized, T: ?Sized>(
        &mut self,
        pointer: &(impl Deref<Target = T> + ?Sized),
        target: Target,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        self.pass_shared_pointer();
        self.follow_unique::<K, T>(pointer, target, walk)
    }

    #[inline(always)]
    pub(super) fn follow_counted<K: ?Sized, P: Counted>(
        &mut self,
        pointer: &P,
        target: Target,
        walk: impl FnOnce(&P::Target, &mut Self) -> V,
    ) -> V {
        let has_store = if target.has_memo {
            ENABLED
        } else {
            !cfg!(contracts_no_std)
        };
        let is_remembered = target.is_cached && has_store;
        if !is_remembered && pointer.is_shared() {
            self.pass_shared_pointer();
        }
        match target.has_memo {
            true => walk(pointer, self),
            false => self.node::<K, P::Target>(target.is_cached.then_some(pointer), pointer, walk),
        }
    }

    pub(super) fn follow_memoized<K: ?Sized, T: ?Sized>(
        &mut self,
        node: &Memoized<T>,
        target: Target,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        self.node::<K, T>(target.is_cached.then_some(node), node, walk)
    }

    pub(super) fn follow_tracked<K: ?Sized, T: ?Sized>(
        &mut self,
        node: &Tracked<T>,
        target: Target,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        self.follow_memoized::<K, T>(Tracked::node(node), target, walk)
    }
}

/// Calls a macro with each pointer type, written over `T`: how to follow it, whether it has a memo,
/// whether it has any store, and its lifetime if it has one.
macro_rules! for_each_pointer {
    ($each:ident) => {
        $each!(&'a T, follow_reference, false, false, 'a);
        $each!(&'a mut T, follow_unique, false, false, 'a);
        $each!(alloc::boxed::Box<T>, follow_unique, false, false);
        $each!(alloc::rc::Rc<T>, follow_counted, false, true);
        $each!(alloc::sync::Arc<T>, follow_counted, false, true);
        $each!(crate::nodes::Memoized<T>, follow_memoized, true, true);
        $each!(crate::nodes::Tracked<T>, follow_tracked, true, true);
    };
}
pub(super) use for_each_pointer;
