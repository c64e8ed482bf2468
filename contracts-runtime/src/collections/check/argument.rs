//! What `every_with` and `total_with` can hand to a rule.

use super::context::Context;
use crate::collections::watch::Watched;

/// An argument as a rule sees it during one run, which lasts for `'v`. The second parameter keeps
/// `for<'v>` to lifetimes that the argument outlives.
#[diagnostic::on_unimplemented(
    message = "a rule cannot be given a `{Self}`",
    note = "give a reference to a tracked collection; an integer, `bool` or `char`, or an `Option` of one; or a tuple of these"
)]
pub trait Seen<'v, Outlived = &'v Self> {
    type As;

    fn seen(self, context: &mut Context<'v>) -> Self::As;
}

/// Something whose changes a rule's table can follow.
#[diagnostic::on_unimplemented(
    message = "a rule cannot be given a `{Self}`",
    note = "give a reference to a tracked collection; an integer, `bool` or `char`, or an `Option` of one; or a tuple of these"
)]
pub trait Argument: Copy + for<'v> Seen<'v> {
    fn each_part(self, visit: &mut impl FnMut(Part<'_>));
}

/// Every value of one type of argument has the same kinds of parts, in the same order.
pub enum Part<'a> {
    /// A piece of a scalar.
    Word(usize),
    /// `None` if it cannot be followed.
    Collection(Option<Watched<'a>>),
}

/// With one impl of [`Argument`] for all of these, a literal needs no suffix.
pub trait Scalar: Copy {
    fn each_word(self, visit: &mut impl FnMut(Part<'_>));
}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl Scalar for $scalar {
            #[inline(always)]
            fn each_word(self, visit: &mut impl FnMut(Part<'_>)) {
                for word in 0..size_of::<Self>().div_ceil(size_of::<usize>()) as u32 {
                    visit(Part::Word((self as u128 >> (word * usize::BITS)) as usize));
                }
            }
        }

        impl Scalar for Option<$scalar> {
            #[inline(always)]
            fn each_word(self, visit: &mut impl FnMut(Part<'_>)) {
                self.is_some().each_word(visit);
                self.unwrap_or_default().each_word(visit);
            }
        }
    )*};
}

scalars!(bool, char, u8, u16, u32, u64, u128, usize);
scalars!(i8, i16, i32, i64, i128, isize);

impl Scalar for () {
    #[inline(always)]
    fn each_word(self, _: &mut impl FnMut(Part<'_>)) {}
}

#[diagnostic::do_not_recommend]
impl<'v, T: Scalar> Seen<'v> for T {
    type As = T;

    #[inline(always)]
    fn seen(self, _: &mut Context<'v>) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Argument for T {
    #[inline(always)]
    fn each_part(self, visit: &mut impl FnMut(Part<'_>)) {
        self.each_word(visit);
    }
}

/// Makes a reference to a collection an argument. One impl for all would overlap with the scalars'.
macro_rules! collection_argument {
    ([$($parameters:tt)*] $collection:ty) => {
        #[diagnostic::do_not_recommend]
        impl<'v, $($parameters)*> check::Seen<'v> for &$collection {
            type As = check::View<'v, $collection>;

            #[inline(always)]
            fn seen(self, context: &mut check::Context<'v>) -> Self::As {
                check::View::new(self, context.next_source())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> check::Argument for &$collection {
            #[inline(always)]
            fn each_part(self, visit: &mut impl FnMut(check::Part<'_>)) {
                visit(check::Part::Collection(check::watch_of(self).filter(|it| it.identity().is_some())));
            }
        }
    };
}

pub(crate) use collection_argument;

macro_rules! tuples {
    () => {};
    ($($name:ident)+) => {
        #[diagnostic::do_not_recommend]
        #[expect(non_snake_case, reason = "each part is named after its type")]
        impl<'v, $($name: Seen<'v>),+> Seen<'v> for ($($name,)+) {
            type As = ($($name::As,)+);

            #[inline(always)]
            fn seen(self, context: &mut Context<'v>) -> Self::As {
                let ($($name,)+) = self;
                ($($name.seen(context),)+)
            }
        }

        #[diagnostic::do_not_recommend]
        #[expect(non_snake_case, reason = "each part is named after its type")]
        impl<$($name: Argument),+> Argument for ($($name,)+) {
            #[inline(always)]
            fn each_part(self, visit: &mut impl FnMut(Part<'_>)) {
                let ($($name,)+) = self;
                $($name.each_part(visit);)+
            }
        }

        tuples!(@shorter $($name)+);
    };
    (@shorter $first:ident $($rest:ident)*) => { tuples!($($rest)*); };
}

tuples!(A B C D E F G H I J K L);
