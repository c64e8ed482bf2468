//! `every` and `total`. Both add up a term for each element: for `every`, whether the rule fails.

use super::argument::{Argument, Seen};
use super::collection::{Collection, lease, mode, name_of};
use super::cost;
use super::everywhere::{Everywhere, deeper};
use super::pass::{Pass, contexts};
use super::terms::{Term, Terms};
use super::view::{ReadContext, View};
use crate::cache::current::{self, Mode};
use crate::collections::watch::{
    AnyValues, CheckState, Owner, ResultTables, Stamp, SumWords, TableName,
};
use core::borrow::Borrow;
use core::marker::PhantomData;

/// A collection of up to so many elements keeps only each rule's sum, and no tables.
const SMALL: usize = 8;

/// A rule is known by its type alone, so it must have no contents.
pub(crate) const fn refuse_captures<F>() {
    assert!(
        size_of::<F>() == 0,
        "a rule must be a function, or a closure that captures nothing: hand it what it needs \
         through `every_with` or `total_with`"
    );
}

/// One call of `every` or `total`. The rule `F` calls the user's function `Name`.
pub(crate) struct RuleCall<'c, Name, C, A, F, const IS_EVERY: bool> {
    collection: &'c C,
    argument: A,
    rule: F,
    name: PhantomData<Name>,
}

impl<'c, Name, C, A, T, F, const IS_EVERY: bool> RuleCall<'c, Name, C, A, F, IS_EVERY>
where
    C: Collection,
    A: Argument,
    T: Term,
    F: for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, &C::Key) -> T,
{
    /// The sum of the rule's terms. If nothing has changed, it comes from the cache of sums.
    #[inline]
    pub(crate) fn sum(collection: &'c C, argument: A, rule: F) -> SumWords {
        let call = Self {
            collection,
            argument,
            rule,
            name: PhantomData,
        };
        let mode = mode();
        if mode == Mode::Uncached {
            return call.everywhere(ReadContext::UNCACHED);
        }
        let (Some(watch), Some((identity, stamp))) = (collection.watch(), argument.state()) else {
            return call.everywhere(ReadContext::UNCACHED);
        };
        if mode == Mode::Audited {
            return call.update(identity, true);
        }
        let stamp = stamp + Stamp(watch.version, collection.count() as u64);
        let cached = watch.sums.entry(typeid::of::<F>(), identity);
        if let Some(sum) = cached.and_then(|it| it.load(stamp)) {
            current::count_hit();
            return if IS_EVERY { [0; 3] } else { sum };
        }
        // Without tables it would not be known what the rule read of another collection.
        let sum = if A::COLLECTIONS == 0 && collection.count() <= SMALL && cached.is_some() {
            call.everywhere(ReadContext::OUTSIDE)
        } else {
            call.update(identity, false)
        };
        // A failure is worked out again each time, for the sake of its report.
        if let Some(cached) = cached.filter(|_| !IS_EVERY || sum[0] == 0) {
            cached.store(stamp, sum);
        }
        sum
    }

    /// Brings the rule's table up to date.
    #[inline(never)]
    fn update(self, identity: A::Identity, is_audited: bool) -> SumWords {
        let Some((home, mut lease)) = lease(self.collection) else {
            return self.everywhere(ReadContext::UNCACHED);
        };
        let state = &*lease.value();
        let mut tables = state.tables.borrow_mut();
        tables.open(home);
        let is_audited = is_audited && !tables.is_blank();
        let found = tables.find(typeid::of::<F>(), &identity, ResultTables::HOME);
        let table = found.unwrap_or_else(|| {
            let owner = Owner::new(typeid::of::<F>(), identity);
            tables.hand_over(owner, A::COLLECTIONS, AnyValues::new::<Terms<T>>)
        });
        let (mut next, mut can_follow) = (table.first_argument, true);
        (self.argument)
            .each_collection(&mut |it| can_follow &= tables.follow(table.column, &mut next, it));
        if !can_follow {
            tables.close();
            return self.everywhere(ReadContext::UNCACHED);
        }
        let (mut runs, count) = (0, self.collection.count());
        if tables.graph.has_stale(table.column) {
            let has_terms = IS_EVERY && tables.values::<Terms<T>>(table).0.sum[0] != 0;
            drop(tables);
            deeper(&mut || runs = self.refresh(state, table, has_terms));
            tables = state.tables.borrow_mut();
        }
        if runs < count {
            current::count_hit();
        }
        cost::account(
            &mut tables,
            Some((table, A::COLLECTIONS)),
            found.is_none(),
            runs,
            count,
        );
        let sum = tables.values::<Terms<T>>(table).0.sum;
        tables.close();
        if is_audited || (IS_EVERY && sum[0] != 0) {
            drop(tables);
            self.erased(|rule| rule.review(state, table, is_audited));
        }
        sum
    }

    /// Runs the rule wherever it is stale, and tells how often.
    #[inline(never)]
    fn refresh(&self, state: &CheckState, table: TableName, has_terms: bool) -> usize {
        let (collection, argument, mut runs) = (self.collection, self.argument, 0);
        let mut pass = Pass::<T, IS_EVERY>::begin(state, table, has_terms);
        while let Some(place) = pass.next() {
            let Some(key) = collection.key_at(place) else {
                pass.set(place, T::default());
                continue;
            };
            let [own, mut others] = contexts(state, table, place);
            let view = View::new(collection, own);
            pass.enter(
                place,
                (self.rule)(view, argument.seen(&mut others), key.borrow()),
            );
            runs += 1;
        }
        pass.end();
        current::count_misses(runs as u64);
        runs
    }

    #[inline(never)]
    fn everywhere(self, context: ReadContext<'static>) -> SumWords {
        let mut sum = [0; 3];
        self.erased(|rule| sum = rule.sum(context));
        sum
    }

    fn erased<'a>(&'a self, act: impl FnOnce(Everywhere<'_, 'a, C, T>)) {
        act(Everywhere {
            collection: self.collection,
            name: name_of::<Name>,
            is_every: IS_EVERY,
            term: &|key, [own, mut others]| {
                let view = View::new(self.collection, own);
                (self.rule)(view, self.argument.seen(&mut others), key)
            },
        });
    }
}
