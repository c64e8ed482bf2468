//! `every` and `total`. Both add up a term for each element: for `every`, whether the rule fails.

use super::argument::{Argument, Part, Seen};
use super::collection::{Collection, lease, mode, name_of, watch_of};
use super::context::Context;
use super::terms::{Pass, Term, Terms};
use super::view::View;
use crate::cache::current::{self, Mode};
use crate::collections::watch::{Lane, Place, Stamp, Table, Tables, Watched};
use crate::contract::explain::entry_failed;
use alloc::string::ToString;
use core::marker::PhantomData;

/// A rule is known by its type alone, so it must have no contents.
pub(crate) const fn refuse_captures<F>() {
    assert!(
        size_of::<F>() == 0,
        "a rule must be a function, or a closure that captures nothing: hand it what it needs \
         through `every_with` or `total_with`"
    );
}

/// Rules of one `Key` share their results. `Name` is the user's function, which `rule` calls.
#[inline(always)]
pub(crate) fn every<'c, Key, Name, C: Collection, A: Argument>(
    collection: &'c C,
    argument: A,
    rule: impl for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> bool,
) -> bool {
    let failures = sum::<Key, Name, C, A, bool, true>(
        collection,
        argument,
        #[inline(always)]
        move |view, argument, key| !rule(view, argument, key),
    );
    failures == 0
}

#[inline(always)]
pub(crate) fn sum<'c, Key, Name, C: Collection, A: Argument, T: Term, const IS_EVERY: bool>(
    collection: &'c C,
    argument: A,
    rule: impl for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> T,
) -> i128 {
    let check = Check::<Property<Key, C, A, T, IS_EVERY>, Name, C, A, _, IS_EVERY> {
        collection,
        argument,
        rule,
        property: PhantomData,
    };
    check.sum()
}

struct Property<Key, C, A, T, const IS_EVERY: bool>(PhantomData<(Key, C, A, T)>);

struct Check<'c, P, Name, C, A, F, const IS_EVERY: bool> {
    collection: &'c C,
    argument: A,
    rule: F,
    property: PhantomData<(P, Name)>,
}

/// A rule's collection and argument.
struct Inputs<'a, A>(Watched<'a>, A);

impl<A: Argument> Stamp for Inputs<'_, A> {
    #[inline(always)]
    fn each_word(&self, visit: &mut impl FnMut(usize)) {
        let [writes, places] = self.0.state();
        visit(writes);
        visit(places);
        self.1.each_part(&mut inlined(
            #[inline(always)]
            |part| match part {
                Part::Word(word) => visit(word),
                Part::Collection(it) => {
                    // No journal has the number zero, and nothing is posted for such an argument.
                    let ([writes, places], identity) =
                        it.map_or(([0; 2], 0), |it| (it.state(), it.identity().unwrap_or(0)));
                    visit(identity);
                    visit(writes);
                    visit(places);
                }
            },
        ));
    }
}

impl<'c, P, Name, C, A, T, F, const IS_EVERY: bool> Check<'c, P, Name, C, A, F, IS_EVERY>
where
    C: Collection,
    A: Argument,
    T: Term,
    F: for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> T,
{
    #[inline(never)]
    fn sum(self) -> i128 {
        let mode = mode();
        let posted = || {
            let home = watch_of(self.collection)?;
            home.watch
                .board
                .read(typeid::of::<P>(), Inputs(home, self.argument))
        };
        match mode {
            Mode::Uncached => self.sum_uncached(),
            Mode::Audited => self.update(true),
            Mode::Cached => match posted() {
                Some(sum) => {
                    current::count_hit();
                    sum
                }
                None => self.update(false),
            },
        }
    }

    #[inline(never)]
    fn update(self, is_audited: bool) -> i128 {
        let mut can_follow = true;
        self.argument.each_part(&mut inlined(
            #[inline(always)]
            |part| can_follow &= !matches!(part, Part::Collection(None)),
        ));
        let Some((home, lane)) = lease(self.collection).filter(|_| can_follow) else {
            return self.sum_uncached();
        };
        let mut tables = lane.tables.borrow_mut();
        tables.open(home);
        let is_audited = is_audited && !tables.is_blank();
        let table = self.follow(&mut tables, home);
        let mut runs = 0;
        if tables.graph.has_stale(table.column) {
            drop(tables);
            runs = current::deeper(|| self.refresh(&lane, table));
            tables = lane.tables.borrow_mut();
        }
        if runs < home.elements {
            current::count_hit();
        }
        tables.close();
        let terms = tables.values(table);
        if is_audited {
            self.audit(terms);
        }
        if IS_EVERY && terms.sum() != 0 {
            self.explain(terms);
        } else {
            lane.post(
                home,
                typeid::of::<P>(),
                Inputs(home, self.argument),
                terms.sum(),
            );
        }
        terms.sum()
    }

    /// Finds or makes the rule's table, and makes it stale where its argument has changed.
    #[inline(always)]
    fn follow(&self, tables: &mut Tables, home: Watched<'_>) -> Table<P, Terms<T>> {
        let found = tables.find(Tables::HOME);
        let table = found.unwrap_or_else(|| self.add_table(tables));
        let (mut next, mut is_known) = (tables.values(table).argument, found.is_some());
        self.argument.each_part(&mut inlined(
            #[inline(always)]
            |part| {
                is_known &= match part {
                    Part::Word(word) => tables.follow_word(&mut next, word),
                    Part::Collection(it) => it.is_some_and(|it| tables.follow(&mut next, it)),
                }
            },
        ));
        if !is_known {
            tables.graph.spoil_rule(table.column, home.places);
        }
        table
    }

    /// The columns of the collections in the rule's argument follow its own.
    #[cold]
    fn add_table(&self, tables: &mut Tables) -> Table<P, Terms<T>> {
        let table = tables.add(Tables::HOME, true, Terms::new(tables.next_argument()));
        self.argument.each_part(&mut |part| match part {
            Part::Word(_) => tables.add_word(),
            Part::Collection(_) => tables.add_collection(),
        });
        table
    }

    /// Runs the rule wherever it is stale, and tells how often.
    #[inline(never)]
    fn refresh(&self, lane: &Lane, table: Table<P, Terms<T>>) -> usize {
        let (collection, argument, mut runs) = (self.collection, self.argument, 0);
        let mut pass = Pass::begin(lane, table, IS_EVERY);
        while let Some(place) = pass.next() {
            let Some(key) = collection.key_at(place) else {
                pass.vacate(place);
                continue;
            };
            let view = View::new(collection, Context::new(lane, Tables::HOME, place));
            let argument = argument.seen(&mut Context::new(lane, table.column, Place::NOWHERE));
            pass.enter(place, (self.rule)(view, argument, key));
            runs += 1;
        }
        pass.end();
        current::count_misses(runs as u64);
        runs
    }

    /// Runs the rule everywhere, uncached.
    #[inline(always)]
    fn each_term(&self, mut visit: impl FnMut(C::Given<'c>, T)) {
        current::deeper(|| {
            current::count_misses(self.collection.keys().len() as u64);
            for key in self.collection.keys() {
                visit(key, self.term_uncached(key));
            }
        });
    }

    #[inline]
    fn term_uncached(&self, key: C::Given<'c>) -> T {
        let argument = self.argument.seen(&mut { Context::UNCACHED });
        (self.rule)(View::new(self.collection, Context::UNCACHED), argument, key)
    }

    /// Like the cached check it goes on past a failure, so that both meet the same panics.
    #[inline(never)]
    fn sum_uncached(self) -> i128 {
        let (mut sum, mut first) = (0, 0);
        self.each_term(|_, term| {
            sum += term.widened();
            first += usize::from(sum == 0);
        });
        if IS_EVERY && sum != 0 {
            entry_failed(self.collection, || Some(first));
        }
        sum
    }

    /// Offers a report the first element that fails.
    #[cold]
    fn explain(&self, terms: &Terms<T>) {
        let fails = |key| terms.get(self.collection.place_of(key)) != T::default();
        entry_failed(self.collection, || self.collection.keys().position(fails));
    }

    /// Compares term by term, since two wrong ones may add up to the right sum.
    #[cold]
    fn audit(&self, terms: &Terms<T>) {
        let compare = |key, fresh: T| {
            let kept = terms.get(self.collection.place_of(key));
            if kept != fresh {
                let [kept, fresh] = [kept, fresh].map(|term| match IS_EVERY {
                    true => (term == T::default()).to_string(),
                    false => term.widened().to_string(),
                });
                current::audit_failed(name_of::<Name>(), &kept, &fresh);
            }
        };
        current::uncached(|| self.each_term(compare));
    }
}

/// Only as an argument can a closure have an attribute.
#[inline(always)]
fn inlined<F: FnMut(Part<'_>)>(visit: F) -> F {
    visit
}
