//! Brings a pattern to the value that it matches, through however many pointers.
//!
//! A field's type may be an alias, so the macro cannot see what it is. These traits tell it.

use super::check::RegtypeCheck;
use super::pointer::{Target, for_each_pointer};
use super::verdict::Verdict;
use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
#[cfg(not(contracts_no_std))]
use std::collections::{HashMap, HashSet};

/// A type that a pattern can match, or a pointer to one.
#[diagnostic::on_unimplemented(
    message = "this pattern cannot look inside a `{Self}`",
    note = "name a regtype of that type here, or a `Prop` for it",
    note = "if it is another crate's pointer, sequence or map, mark the field `#[regtype(like = ..)]` with the standard type that it behaves as"
)]
pub trait Through {
    /// The type behind the pointers.
    type Target: ?Sized;
    /// Whether it has a memo, so that a pointer to it needs no entry.
    const HAS_MEMO: bool = false;

    /// The value behind the pointers.
    fn target(&self) -> &Self::Target;

    /// Runs `walk` on that value, each pointer on the way being a node. The closure's type stands
    /// for the pattern in the cache, so it must capture nothing.
    #[inline(always)]
    fn through<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, _is_cached: bool, walk: F) -> V
    where
        F: FnOnce(&Self::Target, &mut RegtypeCheck<V>) -> V,
    {
        walk(self.target(), check)
    }
}

macro_rules! pointer {
    ($pointer:ty, $follow:ident, $has_memo:literal, $has_store:literal $(, $lifetime:lifetime)?) => {
        #[diagnostic::do_not_recommend]
        impl<$($lifetime,)? T: Through + ?Sized> Through for $pointer {
            type Target = T::Target;
            const HAS_MEMO: bool = $has_memo;

            fn target(&self) -> &T::Target {
                T::target(self)
            }

            fn through<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, cached: bool, walk: F) -> V
            where
                F: FnOnce(&T::Target, &mut RegtypeCheck<V>) -> V,
            {
                let target = Target { is_cached: cached, has_memo: T::HAS_MEMO };
                check.$follow::<F, _>(self, target, |value: &T, check: &mut RegtypeCheck<V>| {
                    T::through(value, check, cached, walk)
                })
            }
        }
    };
}

for_each_pointer!(pointer);

macro_rules! targets {
    ($([$($parameters:tt)*] $holder:ty => $target:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Through for $holder {
            type Target = $target;

            fn target(&self) -> &$target {
                self
            }
        }
    )*};
    ($($leaf:ty),*) => {
        targets! { $([] $leaf => Self;)* }
    };
}

targets!((), bool, char, f32, f64, str);
targets!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);
targets! {
    [] String => str;
    [] Cow<'_, str> => str;
    [T] Option<T> => Self;
    [T] [T] => Self;
    [T, const N: usize] [T; N] => [T];
    [T] Vec<T> => [T];
    [T] VecDeque<T> => Self;
    [T] LinkedList<T> => Self;
    [T] BinaryHeap<T> => Self;
    [T] BTreeSet<T> => Self;
    [K, V] BTreeMap<K, V> => Self;
}

#[cfg(not(contracts_no_std))]
targets! {
    [T, S] HashSet<T, S> => Self;
    [K, V, S] HashMap<K, V, S> => Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Through for Cow<'_, [T]> {
    type Target = [T];

    fn target(&self) -> &[T] {
        self
    }

    fn through<V: Verdict, F>(&self, check: &mut RegtypeCheck<V>, _: bool, walk: F) -> V
    where
        F: FnOnce(&[T], &mut RegtypeCheck<V>) -> V,
    {
        if let Cow::Borrowed(_) = self {
            check.pass_shared_pointer();
        }
        walk(self, check)
    }
}

/// The type of a tuple's `N`th field, or of an option's content.
pub trait FieldType<const N: usize> {
    /// That type.
    type Type;
}

impl<T> FieldType<0> for Option<T> {
    type Type = T;
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuples!(@tuple $($done)* $next);
        tuples!([$($done)* $next] $($rest)*);
    };
    (@tuple $(($index:tt $name:ident))*) => {
        targets! { [$($name),*] ($($name,)*) => Self; }
        tuples!(@parts [$($name)*] $(($index $name))*);
    };
    (@parts $all:tt $(($index:tt $name:ident))*) => {
        $(tuples!(@part $all $index $name);)*
    };
    (@part [$($all:ident)*] $index:tt $name:ident) => {
        impl<$($all),*> FieldType<$index> for ($($all,)*) {
            type Type = $name;
        }
    };
}

tuples!([] (0 A) (1 B) (2 C) (3 D) (4 E) (5 G) (6 H) (7 I) (8 J) (9 K) (10 L) (11 M));
