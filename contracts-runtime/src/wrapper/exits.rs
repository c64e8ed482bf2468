//! What a wrapper needs to catch every way out of a body.

use core::marker::PhantomData;
use core::ops::ControlFlow::{self, Break, Continue};
use core::task::Poll;

/// The standard `Try`, which stable Rust cannot name, for a `?` that leaves a block.
#[diagnostic::on_unimplemented(
    message = "the `?` operator cannot be applied to `{Self}`",
    label = "expected a `Result`, `Option`, `ControlFlow` or `Poll`"
)]
pub trait Try {
    /// The value of the `?` expression.
    type Output;
    /// What is carried out of the body.
    type Residual;
    /// Decides between going on and leaving.
    fn branch(self) -> ControlFlow<Self::Residual, Self::Output>;
}

/// The standard `FromResidual`.
#[diagnostic::on_unimplemented(
    message = "this `?` cannot be used in a function that returns `{Self}`",
    label = "the result type must be able to hold what `?` returns"
)]
pub trait FromResidual<R> {
    /// Makes the function's result from what `?` carried out.
    fn from_residual(residual: R) -> Self;
}

/// The residual of a `Result`.
pub struct Error<E>(E);
/// The residual of an `Option`.
pub struct Nothing;
/// The residual of a `ControlFlow`.
pub struct Broken<B>(B);

impl<T, E> Try for Result<T, E> {
    type Output = T;
    type Residual = Error<E>;
    #[inline]
    fn branch(self) -> ControlFlow<Error<E>, T> {
        match self {
            Ok(value) => Continue(value),
            Err(error) => Break(Error(error)),
        }
    }
}

impl<T> Try for Option<T> {
    type Output = T;
    type Residual = Nothing;
    #[inline]
    fn branch(self) -> ControlFlow<Nothing, T> {
        match self {
            Some(value) => Continue(value),
            None => Break(Nothing),
        }
    }
}

impl<B, C> Try for ControlFlow<B, C> {
    type Output = C;
    type Residual = Broken<B>;
    #[inline]
    fn branch(self) -> ControlFlow<Broken<B>, C> {
        self.map_break(Broken)
    }
}

impl<T, E> Try for Poll<Result<T, E>> {
    type Output = Poll<T>;
    type Residual = Error<E>;
    #[inline]
    fn branch(self) -> ControlFlow<Error<E>, Poll<T>> {
        match self {
            Poll::Ready(result) => Try::branch(result).map_continue(Poll::Ready),
            Poll::Pending => Continue(Poll::Pending),
        }
    }
}

impl<T, E> Try for Poll<Option<Result<T, E>>> {
    type Output = Poll<Option<T>>;
    type Residual = Error<E>;
    #[inline]
    fn branch(self) -> ControlFlow<Error<E>, Poll<Option<T>>> {
        Try::branch(self.map(Option::transpose))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F: From<E>> FromResidual<Error<E>> for Result<T, F> {
    #[inline]
    #[track_caller]
    fn from_residual(Error(error): Error<E>) -> Self {
        Err(F::from(error))
    }
}

#[diagnostic::do_not_recommend]
impl<T> FromResidual<Nothing> for Option<T> {
    #[inline]
    fn from_residual(_: Nothing) -> Self {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<B, C> FromResidual<Broken<B>> for ControlFlow<B, C> {
    #[inline]
    fn from_residual(Broken(value): Broken<B>) -> Self {
        Break(value)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F: From<E>> FromResidual<Error<E>> for Poll<Result<T, F>> {
    #[inline]
    fn from_residual(Error(error): Error<E>) -> Self {
        Poll::Ready(Err(F::from(error)))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F: From<E>> FromResidual<Error<E>> for Poll<Option<Result<T, F>>> {
    #[inline]
    fn from_residual(Error(error): Error<E>) -> Self {
        Poll::Ready(Some(Err(F::from(error))))
    }
}

/// A value of any type, for branches that only guide the type checker and never run.
pub const fn any<T>() -> T {
    unreachable!()
}

/// Stands for a function's result type, with any `impl Trait` in it left to inference.
pub struct Returns<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Returns<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Returns<T> {}

impl<T> Returns<T> {
    /// The only value.
    pub const NEW: Self = Returns(PhantomData);

    /// Like [`any`], of this type.
    pub const fn any(self) -> T {
        any()
    }

    /// Gives an expression this expected type.
    #[inline]
    pub const fn is(self, value: T) -> T {
        value
    }

    /// Runs a body whose macros may hide a `return`. Only `FnOnce` lets it return its borrows.
    #[inline]
    pub fn run(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

/// No `return` has this type, so one that a macro hides fails to compile where it cannot be caught.
pub struct NoReturnHiddenInAMacro;

/// A parameter that can be read after the body has passed it on by value.
#[diagnostic::on_unimplemented(
    message = "this condition reads a parameter on exit, after the body has moved it",
    label = "moved by the body, as `{Self}` is not `Copy`",
    note = "take what the condition needs on entry with `old()`, as in `old(items.len())` or `old(items.clone())`"
)]
pub trait SurvivesMove {}

#[diagnostic::do_not_recommend]
impl<T: Copy> SurvivesMove for T {}

/// Turns the borrow checker's "use of moved value" into an error that points to `old()`.
pub const fn read_on_exit<T: SurvivesMove>(_: &T) {}

/// A parameter that the body can still have after `old()` has taken the whole of it.
#[diagnostic::on_unimplemented(
    message = "`old()` would take this parameter away from the body",
    label = "moved, as `{Self}` is not `Copy`",
    note = "put what you need inside, as in `old(self.field)` or `old(self.clone())`"
)]
pub trait SurvivesOld {}

#[diagnostic::do_not_recommend]
impl<T: Copy> SurvivesOld for T {}

/// Like [`read_on_exit`], for an `old()` that holds too much.
pub const fn keep_whole<T: SurvivesOld>(_: &T) {}
