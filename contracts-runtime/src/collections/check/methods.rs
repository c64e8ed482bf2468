//! The methods that every tracked collection has for checking it.

/// Expands inside an impl block. `$key` is what a rule is given beside the view.
macro_rules! rule_methods {
    ($key:ty) => {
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
            check::every::<F, F, Self, ()>(
                self,
                (),
                #[inline(always)]
                move |view, (), key| rule(view, key),
            )
        }

        /// [`every`](Self::every), for a rule that also needs `argument`.
        ///
        /// That is a reference to a tracked collection, which the rule gets as a
        /// [`View`](crate::View); an integer, `bool` or `char`, or an `Option` of one; or a tuple
        /// of these. If a value differs from the last time, or a collection is another one, the rule
        /// runs again everywhere.
        #[inline]
        #[must_use]
        pub fn every_with<A: check::Argument, F>(&self, argument: A, rule: F) -> bool
        where
            F: for<'v> Fn(check::View<'v, Self>, <A as check::Seen<'v>>::As, $key) -> bool,
        {
            const { check::refuse_captures::<F>() };
            check::every::<F, F, Self, A>(self, argument, rule)
        }

        /// The exact sum of what `rule` gives at every index or key: a `bool`, which counts as 0
        /// or 1, or an integer of up to 64 bits. The rule runs as that of [`every`](Self::every) does.
        #[inline]
        #[must_use]
        pub fn total<N: check::Term, F>(&self, rule: F) -> i128
        where
            F: Fn(check::View<'_, Self>, $key) -> N,
        {
            const { check::refuse_captures::<F>() };
            check::sum::<F, F, Self, (), N, false>(
                self,
                (),
                #[inline(always)]
                move |view, (), key| rule(view, key),
            )
        }

        /// [`total`](Self::total), with an `argument` as for [`every_with`](Self::every_with).
        #[inline]
        #[must_use]
        pub fn total_with<A: check::Argument, N: check::Term, F>(
            &self,
            argument: A,
            rule: F,
        ) -> i128
        where
            F: for<'v> Fn(check::View<'v, Self>, <A as check::Seen<'v>>::As, $key) -> N,
        {
            const { check::refuse_captures::<F>() };
            check::sum::<F, F, Self, A, N, false>(self, argument, rule)
        }

        /// A view to hand to a [measure](macro@crate::measure).
        #[inline]
        pub fn view(&self) -> check::View<'_, Self> {
            check::View::outside(self)
        }
    };
}

pub(crate) use rule_methods;
