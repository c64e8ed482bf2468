//! What `every_with` and `total_with` can hand to a rule.

use super::view::ReadContext;
use crate::collections::watch::{Stamp, Watched};

/// An argument as a rule sees it during one run, which lasts for `'v`. The second parameter keeps
/// `for<'v>` to lifetimes that the argument outlives.
#[diagnostic::on_unimplemented(
    message = "a rule cannot be given a `{Self}`",
    note = "give a reference to a tracked collection; an integer, `bool` or `char`, or an `Option` of one; `ByValue(x)`; or a tuple of these"
)]
pub trait Seen<'v, Outlived = &'v Self> {
    type As;

    fn seen(self, context: &mut ReadContext<'v>) -> Self::As;
}

/// Something whose changes a rule's table can follow.
#[diagnostic::on_unimplemented(
    message = "a rule cannot be given a `{Self}`",
    note = "give a reference to a tracked collection; an integer, `bool` or `char`, or an `Option` of one; `ByValue(x)`; or a tuple of these"
)]
pub trait Argument: Copy + for<'v> Seen<'v> {
    /// Tells one argument from another: its values, and which collections it has.
    type Identity: Copy + Eq + Send + Sync + 'static;
    /// How many collections it has.
    const COLLECTIONS: usize;

    /// Its identity, and the state of its collections. `None` if one has no identity.
    fn state(self) -> Option<(Self::Identity, Stamp)>;

    /// `visit` gets `None` for a collection that cannot be followed.
    fn each_collection(self, visit: &mut impl FnMut(Option<Watched<'_>>));
}

/// With one impl of [`Argument`] for all of these, a literal needs no suffix.
pub trait Scalar: Copy + Eq + Send + Sync + 'static {}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl Scalar for $scalar {}
        impl Scalar for Option<$scalar> {}
    )*};
}

scalars!(bool, char, u8, u16, u32, u64, u128, usize);
scalars!(i8, i16, i32, i64, i128, isize);
impl Scalar for () {}

#[diagnostic::do_not_recommend]
impl<'v, T: Scalar> Seen<'v> for T {
    type As = T;

    fn seen(self, _: &mut ReadContext<'v>) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Argument for T {
    type Identity = T;
    const COLLECTIONS: usize = 0;

    fn state(self) -> Option<(T, Stamp)> {
        Some((self, Stamp::default()))
    }

    fn each_collection(self, _: &mut impl FnMut(Option<Watched<'_>>)) {}
}

/// Makes any small value the argument of a rule, which gets the value itself.
///
/// ```
/// use contracts_runtime::{ByValue, TrackedVec};
///
/// #[derive(Clone, Copy, PartialEq, Eq)]
/// enum Side { Buy, Sell }
///
/// let orders = TrackedVec::from([(Side::Buy, 3), (Side::Sell, 5), (Side::Buy, 4)]);
/// let volume = |side| {
///     orders.total_with(ByValue(side), |orders, side, at| {
///         if orders[at].0 == side { orders[at].1 } else { 0 }
///     })
/// };
/// assert_eq!([volume(Side::Buy), volume(Side::Sell)], [7, 5]);
/// ```
///
/// Values that are `==` share their results, so the rule must not tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByValue<T>(pub T);

#[diagnostic::do_not_recommend]
impl<'v, T> Seen<'v> for ByValue<T> {
    type As = T;

    fn seen(self, _: &mut ReadContext<'v>) -> T {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl<T: Copy + Eq + Send + Sync + 'static> Argument for ByValue<T> {
    type Identity = T;
    const COLLECTIONS: usize = 0;

    fn state(self) -> Option<(T, Stamp)> {
        Some((self.0, Stamp::default()))
    }

    fn each_collection(self, _: &mut impl FnMut(Option<Watched<'_>>)) {}
}

macro_rules! tuples {
    () => {};
    ($($name:ident)+) => {
        #[diagnostic::do_not_recommend]
        #[expect(non_snake_case, reason = "each part is named after its type")]
        impl<'v, $($name: Seen<'v>),+> Seen<'v> for ($($name,)+) {
            type As = ($($name::As,)+);

            #[inline]
            fn seen(self, context: &mut ReadContext<'v>) -> Self::As {
                let ($($name,)+) = self;
                ($($name.seen(context),)+)
            }
        }

        #[diagnostic::do_not_recommend]
        #[expect(non_snake_case, reason = "each part is named after its type")]
        impl<$($name: Argument),+> Argument for ($($name,)+) {
            type Identity = ($($name::Identity,)+);
            const COLLECTIONS: usize = 0 $(+ $name::COLLECTIONS)+;

            #[inline]
            fn state(self) -> Option<(Self::Identity, Stamp)> {
                let ($($name,)+) = self;
                let ($($name,)+) = ($($name.state()?,)+);
                Some((($($name.0,)+), Stamp::default() $(+ $name.1)+))
            }

            #[inline]
            fn each_collection(self, visit: &mut impl FnMut(Option<Watched<'_>>)) {
                let ($($name,)+) = self;
                $($name.each_collection(visit);)+
            }
        }

        tuples!(@shorter $($name)+);
    };
    (@shorter $first:ident $($rest:ident)*) => { tuples!($($rest)*); };
}

tuples!(A B C D E F G H I J K L);
