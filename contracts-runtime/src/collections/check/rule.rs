//! `every` and `total`. Both add up a term for each element: for `every`, whether the rule fails.

use super::argument::{Argument, Seen};
use super::collection::{Collection, lease, mode, name_of};
use super::everywhere::{Everywhere, deeper};
use super::terms::{Pass, Term, Terms};
use super::view::{ReadContext, View};
use crate::cache::current::{self, Mode};
use crate::collections::watch::{AnyValues, CheckState, Owner, ResultTables, Stamp, TableName};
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
    pub(crate) fn sum(collection: &'c C, argument: A, rule: F) -> i128 {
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
        if let Some([low, high, _]) = cached.and_then(|it| it.load(stamp)) {
            current::count_hit();
            return if IS_EVERY {
                0
            } else {
                i128::from(high) << 64 | i128::from(low)
            };
        }
        // Without tables it would not be known what the rule read of another collection.
        let sum = if A::COLLECTIONS == 0 && collection.count() <= SMALL && cached.is_some() {
            call.everywhere(ReadContext::OUTSIDE)
        } else {
            call.update(identity, false)
        };
        // A failure is worked out again each time, for the sake of its report.
        if let Some(cached) = cached.filter(|_| !IS_EVERY || sum == 0) {
            cached.store(stamp, [sum as u64, (sum >> 64) as u64, 0]);
        }
        sum
    }

    /// Brings the rule's table up to date.
    #[inline(never)]
    fn update(self, identity: A::Identity, is_audited: bool) -> i128 {
        let Some((home, mut lease)) = lease(self.collection) else {
            return self.everywhere(ReadContext::UNCACHED);
        };
        let state = &*lease.value();
        let mut tables = state.tables.borrow_mut();
        tables.open(home);
        let is_audited = is_audited && !tables.is_blank();
        let table = tables
            .find(typeid::of::<F>(), &identity, ResultTables::HOME)
            .unwrap_or_else(|| {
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
        let mut runs = 0;
        if tables.graph.has_stale(table.column) {
            drop(tables);
            deeper(&mut || runs = self.refresh(state, table));
            tables = state.tables.borrow_mut();
        }
        if runs < self.collection.count() {
            current::count_hit();
        }
        tables.close();
        let (terms, _) = tables.values::<Terms<T>>(table);
        if is_audited || (IS_EVERY && terms.sum != 0) {
            self.erased(&mut |rule| rule.review(terms, is_audited));
        }
        terms.sum
    }

    /// Runs the rule wherever it is stale, and tells how often.
    #[inline(never)]
    fn refresh(&self, state: &CheckState, table: TableName) -> usize {
        let (collection, argument, mut runs) = (self.collection, self.argument, 0);
        let mut pass = Pass::begin(state, table, IS_EVERY);
        while let Some(place) = pass.next() {
            let Some(key) = collection.key_at(place) else {
                pass.vacate(place);
                continue;
            };
            let (own, mut others) = pass.contexts(place);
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
    fn everywhere(self, context: ReadContext<'static>) -> i128 {
        let mut sum = 0;
        self.erased(&mut |rule| sum = rule.sum(context));
        sum
    }

    fn erased(&self, act: &mut dyn FnMut(Everywhere<'_, C, T>)) {
        act(Everywhere {
            collection: self.collection,
            name: name_of::<Name>,
            is_every: IS_EVERY,
            term: &|key, mut context| {
                let view = View::new(self.collection, context);
                (self.rule)(view, self.argument.seen(&mut context), key)
            },
        });
    }
}
