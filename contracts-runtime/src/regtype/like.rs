//! Walks a field that is marked `#[regtype(like = ..)]`.
//!
//! The standard type in the attribute is the *model*. It says what each layer of the real type is:
//! a pointer, read through `Deref`, or a collection, read through `IntoIterator` on a reference.

use super::check::RegtypeCheck;
use super::matcher::{Matcher, MatcherKey};
use super::pointer::Target;
use super::sequence::each;
use super::verdict::Verdict;
use crate::nodes::{Memoized, Tracked};
use crate::settings::ENABLED;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::marker::PhantomData;
use core::ops::Deref;

/// A model, which leads through the pointers of the real type `F`.
#[diagnostic::on_unimplemented(
    message = "`{F}` is not like `{Self}`",
    label = "the type in `like` does not describe this",
    note = "for each foreign pointer write `Box`, `Rc` or `Arc`, and leave `Memoized` and all that is inside the layers as it is",
    note = "if a pattern looks at a type parameter, spell the type in `like` out, without an alias"
)]
pub trait Like<F: ?Sized> {
    /// The real type behind the pointers.
    type Target: ?Sized;
    /// Whether an `F` has a memo, so that a pointer to it needs no entry.
    const HAS_MEMO: bool = false;

    /// The value behind the pointers.
    fn target(value: &F) -> &Self::Target;

    /// Runs `walk` on that value. The type `K` stands for what it asks.
    fn follow<K: ?Sized, V: Verdict>(
        value: &F,
        check: &mut RegtypeCheck<V>,
        _is_cached: bool,
        walk: impl FnOnce(&Self::Target, &mut RegtypeCheck<V>) -> V,
    ) -> V {
        walk(Self::target(value), check)
    }

    /// The same for a pattern, which the closure's type stands for.
    fn through<V: Verdict, W>(value: &F, check: &mut RegtypeCheck<V>, is_cached: bool, walk: W) -> V
    where
        W: FnOnce(&Self::Target, &mut RegtypeCheck<V>) -> V,
    {
        Self::follow::<W, V>(value, check, is_cached, walk)
    }
}

/// Stands in a model for a type parameter, which is never looked into.
pub struct Same<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Like<T> for Same<T> {
    type Target = T;

    fn target(value: &T) -> &T {
        value
    }
}

macro_rules! pointers {
    ($($model:ty, $real:ty, $follow:ident, $has_memo:literal, [$($bound:tt)*] $inner:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<F: ?Sized $($bound)*, M: Like<$inner> + ?Sized> Like<$real> for $model {
            type Target = M::Target;
            const HAS_MEMO: bool = $has_memo;

            fn target(pointer: &$real) -> &M::Target {
                M::target(pointer)
            }

            fn follow<K: ?Sized, V: Verdict>(
                pointer: &$real,
                check: &mut RegtypeCheck<V>,
                is_cached: bool,
                walk: impl FnOnce(&M::Target, &mut RegtypeCheck<V>) -> V,
            ) -> V {
                let target = Target { is_cached, has_memo: M::HAS_MEMO };
                check.$follow::<K, $inner>(pointer, target, |value, check| {
                    M::follow::<K, V>(value, check, is_cached, walk)
                })
            }
        }
    )*};
}

pointers! {
    &M, F, follow_reference, false, [+ Deref] F::Target;
    Box<M>, F, follow_unique, false, [+ Deref] F::Target;
    Rc<M>, F, follow_foreign, false, [+ Deref] F::Target;
    Arc<M>, F, follow_foreign, false, [+ Deref] F::Target;
    Memoized<M>, Memoized<F>, follow_memoized, true, [] F;
    Tracked<M>, Tracked<F>, follow_tracked, true, [] F;
}

impl<V: Verdict> RegtypeCheck<V> {
    /// A counted pointer has a store only if it is really the standard one.
    fn follow_foreign<K: ?Sized, T: ?Sized>(
        &mut self,
        pointer: &(impl Deref<Target = T> + ?Sized),
        target: Target,
        walk: impl FnOnce(&T, &mut Self) -> V,
    ) -> V {
        if let Some(pointer) = as_standard::<_, Rc<T>>(pointer) {
            self.follow_counted::<K, _>(pointer, target, walk)
        } else if let Some(pointer) = as_standard::<_, Arc<T>>(pointer) {
            self.follow_counted::<K, _>(pointer, target, walk)
        } else if ENABLED && target.is_cached && target.has_memo {
            walk(pointer, self)
        } else {
            self.follow_reference::<K, T>(pointer, target, walk)
        }
    }
}

fn as_standard<F: Deref + ?Sized, P: Deref<Target = F::Target>>(pointer: &F) -> Option<&P> {
    // SAFETY: the types are equal up to lifetimes. `P` is an `Rc` or `Arc`, whose only lifetimes are
    // in its target, and that is `F`'s.
    (typeid::of::<F>() == typeid::of::<P>())
        .then(|| unsafe { &*core::ptr::from_ref(pointer).cast() })
}

/// Applies the regtype or `Prop` `S` behind a model's pointers.
pub fn ask<S, M, F, Via, V: Verdict>(value: &F, check: &mut RegtypeCheck<V>) -> V
where
    S: Matcher<M::Target, Via>,
    M: Like<F> + ?Sized,
    F: ?Sized,
{
    match S::IS_LEAF {
        true => S::walk(M::target(value), check),
        false => M::follow::<MatcherKey<S, Via>, V>(value, check, S::CACHED, S::walk),
    }
}

/// The content of an option.
pub fn content<'a, T>(option: impl IntoIterator<Item = &'a T>) -> Option<&'a T> {
    option.into_iter().next()
}

/// Checks each element or entry of a collection. The closure's type stands for the pattern in the cache.
pub fn every<'a, F: ?Sized, V: Verdict, W>(
    all: &'a F,
    check: &mut RegtypeCheck<V>,
    is_cached: bool,
    walk: W,
) -> V
where
    &'a F: IntoIterator,
    W: Fn(<&'a F as IntoIterator>::Item, &mut RegtypeCheck<V>) -> V,
{
    check.plain_node::<W, F>(is_cached, all, |_, check| {
        each(all.into_iter(), check, walk)
    })
}
