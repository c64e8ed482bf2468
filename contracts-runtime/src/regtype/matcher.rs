//! The states of the automata: regtypes and `Prop`s, on values and through pointers.

use super::check::RegtypeCheck;
#[cfg(feature = "__describe")]
use super::describe::Named;
use super::pointer::{Target, for_each_pointer};
use super::verdict::{Explained, Refusal, Verdict};
use crate::contract::explain::regtype_failed;
use crate::mismatch::Mismatch;
use core::marker::PhantomData;

/// A test of your own, to be named in a regtype.
///
/// It is not cached itself, but the nodes above it are. So it must give the same answer whenever
/// it is asked about the same value; the `audit` feature finds one that does not.
///
/// ```
/// use contracts_runtime::{Prop, Regtype};
///
/// struct Even;
/// impl Prop<i64> for Even {
///     fn holds(n: &i64) -> bool {
///         n % 2 == 0
///     }
/// }
///
/// #[derive(Regtype)]
/// #[regtype(Evens = Row([Even]))]
/// struct Row(Vec<i64>);
///
/// assert!(Evens::holds(&Row(vec![2, 4])));
/// assert!(!Evens::holds(&Row(vec![2, 5])));
/// ```
pub trait Prop<T: ?Sized> {
    /// Whether `value` passes.
    fn holds(value: &T) -> bool;
}

/// A regtype or `Prop` that can check a `T`.
///
/// `Via` says by which impl: `AsProp`, `AsRegtype`, or either one `Behind` some pointers.
/// It is always inferred, and only keeps these impls from overlapping.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot check a `{T}`",
    label = "not a regtype of this type, nor a `Prop` for it",
    note = "a test of your own is written `impl Prop<{T}> for {Self}`",
    note = "for an `Option` of a pointer, write `tree.iter().all({Self}::holds)`",
    note = "behind another crate's pointer, pass `&*pointer`, or mark the field `#[regtype(like = Rc<..>)]`",
    note = "if a `Prop` needs a bound on a type parameter, end the regtype with `where`"
)]
pub trait Matcher<T: ?Sized, Via> {
    /// Whether this is a `Prop`, which is asked again rather than looked up.
    const IS_LEAF: bool = false;
    /// False for the regtypes of a type marked `uncached`.
    const CACHED: bool;
    /// Whether a `T` has a memo, so that a pointer to one needs no entry.
    const HAS_MEMO: bool = false;

    /// Checks `value`.
    fn walk<V: Verdict>(value: &T, check: &mut RegtypeCheck<V>) -> V;

    /// Checks `value` as the first node of a check.
    fn start<V: Verdict>(value: &T, check: &mut RegtypeCheck<V>) -> V {
        check.start_at(value);
        check.plain_node::<MatcherKey<Self, Via>, T>(Self::CACHED, value, Self::walk)
    }

    /// The regtype's definition, or `None` for a `Prop`.
    #[cfg(feature = "__describe")]
    fn describe() -> Option<Named>
    where
        Self: 'static,
        T: 'static,
    {
        None
    }
}

/// The same regtype may reach a `Prop` by different ways, where a type parameter is a pointer.
pub(super) type MatcherKey<S, Via> = (PhantomData<S>, PhantomData<Via>);

/// See [`Matcher`].
pub struct AsProp;
/// See [`Matcher`]. It carries the `Via` of each `Prop` or parameter used on a generic type.
pub struct AsRegtype<Vias>(PhantomData<Vias>);
/// See [`Matcher`].
pub struct Behind<Via>(PhantomData<Via>);

#[diagnostic::do_not_recommend]
impl<P: Prop<T>, T: ?Sized> Matcher<T, AsProp> for P {
    const IS_LEAF: bool = true;
    const CACHED: bool = false;

    fn walk<V: Verdict>(value: &T, _: &mut RegtypeCheck<V>) -> V {
        if P::holds(value) {
            V::PASS
        } else {
            V::fail(|| Refusal::of_prop::<P, T>(value))
        }
    }
}

macro_rules! look_through {
    ($pointer:ty, $follow:ident, $has_memo:literal, $has_store:literal $(, $lifetime:lifetime)?) => {
        #[diagnostic::do_not_recommend]
        impl<$($lifetime,)? S: Matcher<T, Via>, T: ?Sized, Via> Matcher<$pointer, Behind<Via>> for S {
            const IS_LEAF: bool = <S as Matcher<T, Via>>::IS_LEAF;
            const CACHED: bool = <S as Matcher<T, Via>>::CACHED;
            const HAS_MEMO: bool = $has_memo;

            #[inline(always)]
            fn walk<V: Verdict>(pointer: &$pointer, check: &mut RegtypeCheck<V>) -> V {
                let walk = <S as Matcher<T, Via>>::walk;
                if <S as Matcher<T, Via>>::IS_LEAF {
                    return walk(pointer, check);
                }
                let target = Target {
                    is_cached: <S as Matcher<T, Via>>::CACHED,
                    has_memo: <S as Matcher<T, Via>>::HAS_MEMO,
                };
                check.$follow::<MatcherKey<S, Via>, _>(pointer, target, walk)
            }

            fn start<V: Verdict>(pointer: &$pointer, check: &mut RegtypeCheck<V>) -> V {
                if $has_store {
                    <S as Matcher<$pointer, Behind<Via>>>::walk(pointer, check)
                } else {
                    <S as Matcher<T, Via>>::start(pointer, check)
                }
            }

            #[cfg(feature = "__describe")]
            fn describe() -> Option<Named>
            where
                Self: 'static,
                $pointer: 'static,
            {
                <S as Matcher<T, Via>>::describe()
            }
        }
    };
}

for_each_pointer!(look_through);

/// A regtype's `holds`.
#[inline]
pub fn holds<S: Matcher<T, Via>, T: ?Sized, Via>(value: &T) -> bool {
    let holds: bool = RegtypeCheck::run(|check| S::start(value, check));
    if !holds {
        regtype_failed(|| check::<S, T, Via>(value).err());
    }
    holds
}

/// A regtype's `check`.
pub fn check<S: Matcher<T, Via>, T: ?Sized, Via>(value: &T) -> Result<(), Mismatch> {
    RegtypeCheck::<Explained>::run(|check| S::start(value, check)).into_result::<S>()
}
