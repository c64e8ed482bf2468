//! Rust functions whose parameters can be filled from terms.
//!
//! The traits are public only because bounds name them. Each marker is inferred, and keeps impls
//! from overlapping.

use std::fmt::Display;

use super::conversion::{Conversion, ConversionError};
use super::value::TermValue;
use crate::term::Term;

/// A parameter's type: a [`TermValue`], or a shared reference to one, to `str` or to a slice.
#[diagnostic::on_unimplemented(
    message = "a parameter of type `{Self}` cannot be filled from a term",
    note = "derive `TermValue` for it"
)]
pub trait Parameter<Marker> {
    type Owned: TermValue;
    type Passed<'a>;

    /// Passes `value`, which is left in `slot` if it is only lent.
    fn pass(value: Self::Owned, slot: &mut Option<Self::Owned>) -> Self::Passed<'_>;
}

pub struct Moved;
pub struct Borrowed;

impl<T: TermValue> Parameter<Moved> for T {
    type Owned = T;
    type Passed<'a> = T;

    fn pass(value: T, _: &mut Option<T>) -> T {
        value
    }
}

macro_rules! references {
    ($([$($generics:tt)*] $target:ty => $owned:ty;)*) => {$(
        impl<$($generics)*> Parameter<Borrowed> for &$target {
            type Owned = $owned;
            type Passed<'a> = &'a $target;

            fn pass(value: $owned, slot: &mut Option<$owned>) -> &$target {
                slot.insert(value)
            }
        }
    )*};
}

references! {
    [T: TermValue] T => T;
    [T: TermValue] [T] => Vec<T>;
    [] str => String;
}

/// A function or closure of at most ten [`Parameter`]s.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with terms",
    note = "each parameter must be a `TermValue`, a `&` to one, `&str` or a `&` slice; the result must not borrow"
)]
pub trait Function<Marker>: 'static {
    const ARITY: usize;
    type Output;

    fn call(&self, args: &[Term], conversion: Conversion) -> Result<Self::Output, ConversionError>;
}

macro_rules! functions {
    ($($index:tt $parameter:ident $marker:ident)*) => {
        impl<Func, R, $($parameter: Parameter<$marker>, $marker),*> Function<(R, $(($parameter, $marker),)*)> for Func
        where
            // The first bound lets the types be inferred, and the second lets them be borrowed.
            Func: Fn($($parameter),*) -> R + for<'a> Fn($($parameter::Passed<'a>),*) -> R + 'static,
        {
            const ARITY: usize = <[usize]>::len(&[$($index),*]);
            type Output = R;

            #[allow(non_snake_case, unused_mut, unused_variables, clippy::too_many_arguments)]
            fn call(&self, args: &[Term], mut conversion: Conversion) -> Result<R, ConversionError> {
                fn apply<R, $($parameter),*>(function: impl Fn($($parameter),*) -> R, $($marker: $parameter),*) -> R {
                    function($($marker),*)
                }
                $(let $marker = conversion.read(&args[$index])?;)*
                // It holds the shared pointers, and the function may count on being their only owner.
                drop(conversion);
                Ok(apply(self, $($parameter::pass($marker, &mut None)),*))
            }
        }
    };
}

functions!();
functions!(0 A Ma);
functions!(0 A Ma 1 B Mb);
functions!(0 A Ma 1 B Mb 2 C Mc);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me 5 F Mf);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me 5 F Mf 6 G Mg);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me 5 F Mf 6 G Mg 7 H Mh);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me 5 F Mf 6 G Mg 7 H Mh 8 I Mi);
functions!(0 A Ma 1 B Mb 2 C Mc 3 D Md 4 E Me 5 F Mf 6 G Mg 7 H Mh 8 I Mi 9 J Mj);

/// What a predicate's function may return: a [`TermValue`], or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "a result of type `{Self}` cannot become a term",
    note = "derive `TermValue` for it"
)]
pub trait Returned<Marker> {
    type Value: TermValue;

    fn into_result(self) -> Result<Self::Value, String>;
}

pub struct Infallible;
pub struct Fallible;

impl<T: TermValue> Returned<Infallible> for T {
    type Value = T;

    fn into_result(self) -> Result<T, String> {
        Ok(self)
    }
}

impl<T: TermValue, E: Display> Returned<Fallible> for Result<T, E> {
    type Value = T;

    fn into_result(self) -> Result<T, String> {
        self.map_err(|error| error.to_string())
    }
}
