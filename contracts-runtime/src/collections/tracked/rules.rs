//! The methods that every tracked collection has for checking it, and its use as an argument.

use super::TrackedContainer;
use crate::collections::check::{
    Argument, Collection, ReadContext, RuleCall, Seen, Term, View, followable,
};
use crate::collections::watch::{Stamp, Watched};
use crate::contents::BagHash;
use core::num::NonZeroUsize;

#[diagnostic::do_not_recommend]
impl<'v, C, N> Seen<'v> for &TrackedContainer<C, N> {
    type As = View<'v, TrackedContainer<C, N>>;

    #[inline]
    fn seen(self, context: &mut ReadContext<'v>) -> View<'v, TrackedContainer<C, N>> {
        View::new(self, context.next_source())
    }
}

#[diagnostic::do_not_recommend]
impl<C, N> Argument for &TrackedContainer<C, N>
where
    TrackedContainer<C, N>: Collection,
{
    type Identity = NonZeroUsize;
    const COLLECTIONS: usize = 1;

    #[inline]
    fn state(self) -> Option<(NonZeroUsize, Stamp)> {
        let watch = self.watch()?;
        Some((watch.identity?, Stamp(watch.version, self.count() as u64)))
    }

    #[inline]
    fn each_collection(self, visit: &mut impl FnMut(Option<Watched<'_>>)) {
        visit(followable(self));
    }
}

impl<C, N> TrackedContainer<C, N>
where
    Self: Collection,
{
    /// The total of `hash`, which reads only the entry at its key.
    pub(crate) fn hash_each<F>(&self, hash: F) -> BagHash
    where
        F: Fn(View<'_, Self>, &<Self as Collection>::Key) -> BagHash,
    {
        BagHash::total(RuleCall::<F, _, _, _, false>::sum(
            self,
            (),
            move |view, (), key| hash(view, key),
        ))
    }
}

/// Expands inside an impl block. A rule is given a `$key`, which `$given` makes from a reference.
macro_rules! rule_methods {
    ($key:ty) => {
        $crate::collections::tracked::rule_methods!($key, |_view, key| key);
    };
    ($key:ty, |$view:ident, $own:ident| $given:expr) => {
        /// Whether `rule` holds at every index or key.
        ///
        /// The first call runs it everywhere. Later ones run it only where the element, or anything
        /// else that it read through its [`View`](crate::View), has been written since. It does not
        /// stop at a failure, so a rule that can panic anywhere makes `every` panic.
        ///
        /// The rule must be pure. It is a function, or a closure that captures nothing, or else the
        /// program does not build: to hand it more, use [`every_with`](Self::every_with).
        #[inline]
        #[must_use]
        pub fn every<F>(&self, rule: F) -> bool
        where
            F: Fn(check::View<'_, Self>, $key) -> bool,
        {
            const { check::refuse_captures::<F>() };
            let fails = check::RuleCall::<F, _, _, _, true>::sum(
                self,
                (),
                #[inline(always)]
                move |$view, (), $own| !rule($view, $given),
            );
            fails[0] == 0
        }

        /// [`every`](Self::every), for a rule that also needs `argument`.
        ///
        /// That is a reference to a tracked collection, which the rule gets as a
        /// [`View`](crate::View); an integer, `bool` or `char`, or an `Option` of one; any other
        /// small value in a [`ByValue`](crate::ByValue); or a tuple of these.
        ///
        /// The rule keeps results for its last four arguments. With any other value, or
        /// another collection, it runs again everywhere.
        #[inline]
        #[must_use]
        pub fn every_with<A: check::Argument, F>(&self, argument: A, rule: F) -> bool
        where
            F: for<'v> Fn(check::View<'v, Self>, <A as check::Seen<'v>>::As, $key) -> bool,
        {
            const { check::refuse_captures::<F>() };
            let fails = check::RuleCall::<F, _, A, _, true>::sum(
                self,
                argument,
                #[inline(always)]
                move |$view, argument, $own| !rule($view, argument, $given),
            );
            fails[0] == 0
        }

        /// The sum of what `rule` gives at every index or key. The rule runs as that of
        /// [`every`](Self::every) does.
        ///
        /// Integers, and `bool`s as 0 or 1, add up to an exact `i128`. [`BagHash`](crate::BagHash)es add
        /// up to a `BagHash`.
        ///
        /// # Panics
        /// If the sum of 128-bit integers does not fit an `i128`.
        #[inline]
        #[must_use]
        pub fn total<N: check::Term, F>(&self, rule: F) -> N::Total
        where
            F: Fn(check::View<'_, Self>, $key) -> N,
        {
            const { check::refuse_captures::<F>() };
            N::total(check::RuleCall::<F, _, _, _, false>::sum(
                self,
                (),
                #[inline(always)]
                move |$view, (), $own| rule($view, $given),
            ))
        }

        /// [`total`](Self::total), with an `argument` as for [`every_with`](Self::every_with).
        #[inline]
        #[must_use]
        pub fn total_with<A: check::Argument, N: check::Term, F>(
            &self,
            argument: A,
            rule: F,
        ) -> N::Total
        where
            F: for<'v> Fn(check::View<'v, Self>, <A as check::Seen<'v>>::As, $key) -> N,
        {
            const { check::refuse_captures::<F>() };
            N::total(check::RuleCall::<F, _, A, _, false>::sum(
                self,
                argument,
                #[inline(always)]
                move |$view, argument, $own| rule($view, argument, $given),
            ))
        }

        /// A view to hand to a [measure](macro@crate::measure).
        #[inline]
        pub fn view(&self) -> check::View<'_, Self> {
            check::View::outside(self)
        }
    };
}

pub(crate) use rule_methods;
