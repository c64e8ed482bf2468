//! Applies a name in a regtype, which a macro cannot tell to be a `Prop` or another regtype.
//!
//! A `Prop` for the field's own type comes first. Without that order, a `Prop` with a blanket impl
//! would be ambiguous on a pointer: it fits both the pointer and the value behind it.

use super::check::RegtypeCheck;
#[cfg(feature = "__describe")]
use super::describe::Shape;
use super::matcher::{AsProp, Matcher, Prop};
use super::verdict::Verdict;
#[cfg(feature = "__describe")]
use super::verdict::short_name;
use core::marker::PhantomData;
use core::ops::Deref;

/// Applies `S` to a `T`. Method lookup passes on to `ApplyMatcher` unless `S: Prop<T>`.
pub struct Apply<S, T: ?Sized>(ApplyMatcher<S, T>);

/// The second choice of [`Apply`].
pub struct ApplyMatcher<S, T: ?Sized>(PhantomData<(S, T)>);

impl<S, T: ?Sized> Apply<S, T> {
    /// Names the types.
    pub const NEW: Self = Self(ApplyMatcher(PhantomData));

    /// Takes `T` from a value.
    pub fn about(_: &T) -> Self {
        Self::NEW
    }
}

impl<S: Prop<T>, T: ?Sized> Apply<S, T> {
    /// See [`Matcher::walk`].
    pub fn walk<V: Verdict>(&self, value: &T, check: &mut RegtypeCheck<V>) -> V {
        self.0.walk::<AsProp, V>(value, check)
    }

    /// What `S` accepts.
    #[cfg(feature = "__describe")]
    pub fn shape(&self) -> Shape
    where
        S: 'static,
        T: 'static,
    {
        self.0.shape::<AsProp>()
    }
}

impl<S, T: ?Sized> ApplyMatcher<S, T> {
    /// See [`Matcher::walk`].
    pub fn walk<Via, V: Verdict>(&self, value: &T, check: &mut RegtypeCheck<V>) -> V
    where
        S: Matcher<T, Via>,
    {
        S::walk(value, check)
    }

    /// What `S` accepts.
    #[cfg(feature = "__describe")]
    pub fn shape<Via>(&self) -> Shape
    where
        S: Matcher<T, Via> + 'static,
        T: 'static,
    {
        Shape::of::<S, T, Via>()
    }
}

impl<S, T: ?Sized> Deref for Apply<S, T> {
    type Target = ApplyMatcher<S, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

#[cfg(feature = "__describe")]
impl Shape {
    /// What the regtype or `Prop` `S` accepts of a `T`.
    pub fn of<S: Matcher<T, Via> + 'static, T: ?Sized + 'static, Via>() -> Self {
        match S::describe() {
            Some(named) => Self::Named(named),
            None => Self::test::<T>(short_name::<S>(), |value| {
                RegtypeCheck::run(|check| S::walk(value, check))
            }),
        }
    }
}
