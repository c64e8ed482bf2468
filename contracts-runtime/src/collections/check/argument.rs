//! What `every_with` and `total_with` can hand to a rule.

use super::Collection;
use super::run::Context;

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
    /// All of it but the collections.
    type Scalars: Copy + PartialEq + Send + 'static;

    fn scalars(self) -> Self::Scalars;

    fn visit_collections(self, visitor: &mut impl Visitor);
}

pub trait Visitor {
    fn visit(&mut self, collection: &impl Collection);
}

/// With one impl of [`Argument`] for all of these, a literal needs no suffix.
pub trait Scalar: Copy + PartialEq + Send + 'static {}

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

    #[inline(always)]
    fn seen(self, _: &mut Context<'v>) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Argument for T {
    type Scalars = T;

    #[inline(always)]
    fn scalars(self) -> T {
        self
    }

    #[inline(always)]
    fn visit_collections(self, _: &mut impl Visitor) {}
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
            type Scalars = ();

            #[inline(always)]
            fn scalars(self) {}

            #[inline(always)]
            fn visit_collections(self, visitor: &mut impl check::Visitor) {
                visitor.visit(self);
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
            type Scalars = ($($name::Scalars,)+);

            #[inline(always)]
            fn scalars(self) -> Self::Scalars {
                let ($($name,)+) = self;
                ($($name.scalars(),)+)
            }

            #[inline(always)]
            fn visit_collections(self, visitor: &mut impl Visitor) {
                let ($($name,)+) = self;
                $($name.visit_collections(visitor);)+
            }
        }

        tuples!(@shorter $($name)+);
    };
    (@shorter $first:ident $($rest:ident)*) => { tuples!($($rest)*); };
}

tuples!(A B C D E F G H I J K L);
