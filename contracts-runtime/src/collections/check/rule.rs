//! `every` and `total`. Both add up a term for each element: for `every`, whether the rule fails.

use super::argument::{Argument, Seen, Visitor};
use super::run::{Context, Run};
use super::{Collection, View, name_of, open, watch_of};
use crate::ambient;
use crate::collections::watch::{Column, Id, Place, State, Tables, grow};
use crate::violation::explain::entry_failed;
use alloc::string::ToString;
use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;
use core::mem;

/// What `total` can add up without overflow.
#[diagnostic::on_unimplemented(
    message = "`total` cannot add up a `{Self}`",
    note = "its rule gives a `bool`, or an integer of up to 64 bits"
)]
pub trait Term: Copy + Default + Send + 'static {
    fn widened(self) -> i128;
}

macro_rules! terms {
    ($($term:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Term for $term {
            #[inline(always)]
            fn widened(self) -> i128 {
                self as i128
            }
        }
    )*};
}

terms!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// A rule is known by its type alone, so it must have no contents.
pub(crate) const fn refuse_captures<F>() {
    assert!(
        size_of::<F>() == 0,
        "a rule must be a function, or a closure that captures nothing: hand it what it needs \
         through `every_with` or `total_with`"
    );
}

/// What a rule has given.
struct Terms<T, Scalars> {
    /// By place, with zero where there is no element.
    terms: Vec<T>,
    sum: i128,
    /// `None` until the rule has run.
    scalars: Option<Scalars>,
    /// The source that is the first collection among its arguments.
    first_source: usize,
}

/// `Name` is the user's function, which `rule` calls.
#[inline(always)]
pub(crate) fn every<'c, Name, C: Collection, A: Argument>(
    collection: &'c C,
    argument: A,
    rule: impl for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> bool,
) -> bool {
    sum::<Name, C, A, bool, true>(
        collection,
        argument,
        #[inline(always)]
        move |view, argument, key| !rule(view, argument, key),
    ) == 0
}

#[inline(always)]
pub(crate) fn sum<'c, Name, C: Collection, A: Argument, T: Term, const IS_EVERY: bool>(
    collection: &'c C,
    argument: A,
    rule: impl for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> T,
) -> i128 {
    let check = Check::<C, A, _, IS_EVERY> {
        collection,
        argument,
        rule,
    };
    check.sum(name_of::<Name>)
}

struct Check<'c, C, A, F, const IS_EVERY: bool> {
    collection: &'c C,
    argument: A,
    rule: F,
}

impl<'c, C, A, T, F, const IS_EVERY: bool> Check<'c, C, A, F, IS_EVERY>
where
    C: Collection,
    A: Argument,
    T: Term,
    F: for<'v> Fn(View<'v, C>, <A as Seen<'v>>::As, C::Given<'c>) -> T,
{
    #[inline(never)]
    fn sum(self, name: fn() -> &'static str) -> i128 {
        let Some((lease, places, is_audited)) = open(self.collection) else {
            return self.sum_uncached();
        };
        let mut tables = lease.tables().borrow_mut();
        let (table, column) = match tables.find(Tables::HOME, Self::property()) {
            Some(found) => found,
            None => self.add_table(&mut tables),
        };
        let terms = Self::terms(&mut tables, table);
        let scalars = Some(self.argument.scalars());
        let (mut sum, was) = (terms.sum, mem::replace(&mut terms.scalars, scalars));
        let mut arguments = Follow {
            source: terms.first_source,
            tables: &mut tables,
            is_known: was == scalars,
            is_watched: true,
        };
        self.argument.visit_collections(&mut arguments);
        let (is_known, is_watched) = (arguments.is_known, arguments.is_watched);
        if !is_watched {
            // Left open, the tables are not used again.
            return self.sum_uncached();
        }
        if is_known && tables.graph.stale(column).is_empty() {
            ambient::count_hit();
        } else {
            drop(tables);
            let everywhere = (!is_known).then_some(places);
            sum = ambient::deeper(|| self.refresh(lease.tables(), table, column, everywhere));
            tables = lease.tables().borrow_mut();
        }
        tables.close();
        if is_audited {
            self.audit(&Self::terms(&mut tables, table).terms, name);
        }
        if IS_EVERY && sum != 0 {
            self.explain(&Self::terms(&mut tables, table).terms);
        }
        sum
    }

    #[inline(always)]
    fn property() -> core::any::TypeId {
        typeid::of::<(F, Terms<T, A::Scalars>)>()
    }

    #[inline(always)]
    fn terms(tables: &mut Tables, table: usize) -> &mut Terms<T, A::Scalars> {
        tables.values(table)
    }

    /// The columns of the rule's arguments follow its own.
    #[cold]
    fn add_table(&self, tables: &mut Tables) -> (usize, Column) {
        let terms = Terms::<T, A::Scalars> {
            terms: Vec::new(),
            sum: 0,
            scalars: None,
            first_source: tables.sources(),
        };
        let added = tables.add(Tables::HOME, Self::property(), true, Box::new(terms));
        self.argument.visit_collections(&mut AddSources(tables));
        added
    }

    /// Runs the rule where it is stale, or else at all of so many places, and gives the new sum.
    #[inline(never)]
    fn refresh(
        &self,
        tables: &RefCell<Tables>,
        table: usize,
        column: Column,
        everywhere: Option<usize>,
    ) -> i128 {
        let mut borrowed = tables.borrow_mut();
        let mut stale = mem::take(borrowed.graph.stale(column));
        let kept = Self::terms(&mut borrowed, table);
        let (mut terms, mut sum) = (mem::take(&mut kept.terms), kept.sum);
        drop(borrowed);
        if let Some(places) = everywhere {
            stale.retain(|place| place.index() >= places);
            stale.extend((0..places).map(Place::at));
        }
        let mut runs = 0;
        for &place in &stale {
            let run = Run::begin(tables, Tables::HOME, Id::new(column, place), State::Fresh);
            let mut term = T::default();
            if let Some(key) = self.collection.key_at(place) {
                let view = View::new(self.collection, Context::of(&run, Tables::HOME));
                term = (self.rule)(
                    view,
                    self.argument.seen(&mut Context::of(&run, column)),
                    key,
                );
                runs += 1;
            }
            run.end();
            if place.index() >= terms.len() {
                grow(&mut terms, place.index() + 1, T::default);
            }
            sum += term.widened() - mem::replace(&mut terms[place.index()], term).widened();
        }
        ambient::count_misses(runs as u64);
        if runs < self.collection.keys().len() {
            ambient::count_hit();
        }
        let mut tables = tables.borrow_mut();
        if everywhere.is_none() {
            stale.clear();
            *tables.graph.stale(column) = stale;
        }
        let kept = Self::terms(&mut tables, table);
        (kept.terms, kept.sum) = (terms, sum);
        sum
    }

    #[inline(always)]
    fn term_uncached(&self, key: C::Given<'c>) -> i128 {
        let argument = self.argument.seen(&mut { Context::UNCACHED });
        (self.rule)(View::new(self.collection, Context::UNCACHED), argument, key).widened()
    }

    /// Like the cached check it goes on past a failure, so that both meet the same panics.
    #[inline(never)]
    fn sum_uncached(&self) -> i128 {
        ambient::deeper(|| {
            let keys = self.collection.keys();
            ambient::count_misses(keys.len() as u64);
            let (mut sum, mut first) = (0, 0);
            for key in keys {
                sum += self.term_uncached(key);
                first += usize::from(sum == 0);
            }
            if IS_EVERY && sum != 0 {
                entry_failed(self.collection, || Some(first));
            }
            sum
        })
    }

    /// Offers a report the first element that fails.
    #[cold]
    fn explain(&self, terms: &[T]) {
        let term = |key| terms.get(self.collection.place_of(key).index());
        let fails = |key| term(key).is_some_and(|it| it.widened() != 0);
        entry_failed(self.collection, || self.collection.keys().position(fails));
    }

    /// Compares term by term, since two wrong ones may add up to the right sum.
    #[cold]
    fn audit(&self, terms: &[T], name: fn() -> &'static str) {
        ambient::uncached(|| {
            ambient::deeper(|| {
                for (index, term) in terms.iter().map(|it| it.widened()).enumerate() {
                    let key = self.collection.key_at(Place::at(index));
                    let fresh = key.map_or(0, |key| self.term_uncached(key));
                    if fresh != term {
                        ambient::audit_failed(name(), &term.to_string(), &fresh.to_string());
                    }
                }
            });
        });
    }
}

struct AddSources<'a>(&'a mut Tables);

impl Visitor for AddSources<'_> {
    fn visit(&mut self, _: &impl Collection) {
        self.0.add_source();
    }
}

/// Reads the journals of a rule's arguments.
struct Follow<'a> {
    tables: &'a mut Tables,
    source: usize,
    /// Whether all that has changed is known.
    is_known: bool,
    is_watched: bool,
}

impl Visitor for Follow<'_> {
    #[inline(always)]
    fn visit(&mut self, collection: &impl Collection) {
        match watch_of(collection) {
            Some((watch, places)) => {
                self.is_known &= self.tables.follow(self.source, &watch.journal, places);
            }
            None => self.is_watched = false,
        }
        self.source += 1;
    }
}
