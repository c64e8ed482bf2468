//! Runs a rule other than where it is stale: without tables, for an audit, or for a report. It sees
//! the rule through `dyn`, so that it is not compiled again for each.

use super::collection::{Collection, EntryName};
use super::pass::contexts;
use super::terms::{Term, Terms};
use super::view::ReadContext;
use crate::cache::current;
use crate::collections::watch::{CheckState, Place, ReadCursor, SumWords, TableName};
use crate::contract::explain::entry_failed;
use alloc::string::{String, ToString};
use core::borrow::Borrow;
use core::ptr;

pub(super) struct Everywhere<'t, 'a, C: Collection, T> {
    pub(super) collection: &'a C,
    pub(super) name: fn() -> &'static str,
    pub(super) is_every: bool,
    /// Runs the rule at one key, with a context for its view and one for its argument.
    pub(super) term: &'t dyn Fn(&C::Key, [ReadContext<'a>; 2]) -> T,
}

impl<'a, C: Collection, T: Term> Everywhere<'_, 'a, C, T> {
    /// Like a check with tables it goes on past a failure, so that both meet the same panics.
    #[inline(never)]
    pub(super) fn sum(&self, context: ReadContext<'a>) -> SumWords {
        let (mut sum, mut first) = ([0; 3], 0);
        deeper(&mut || {
            current::count_misses(self.collection.count() as u64);
            for key in self.collection.each_key() {
                (self.term)(key.borrow(), [context; 2]).replace(T::default(), &mut sum);
                first += usize::from(sum[0] == 0);
            }
        });
        if self.is_every && sum[0] != 0 {
            self.report(&|| Some(EntryName::Nth(first)), [context; 2]);
        }
        sum
    }

    /// Audits a table if asked to, and reports a failure in it.
    #[cold]
    pub(super) fn review(&self, state: &'a CheckState, table: TableName, is_audited: bool) {
        if is_audited {
            self.audit(state.tables.borrow_mut().values(table).0);
        }
        let first = || {
            let mut tables = state.tables.borrow_mut();
            let failures = &tables.values::<Terms<T>>(table).0.failures;
            failures
                .choose(&|places| self.collection.first_of(places))
                .map(EntryName::At)
        };
        if self.is_every && state.tables.borrow_mut().values::<Terms<T>>(table).0.sum[0] != 0 {
            // Nothing depends on the run for the report, but it finds measures in the tables.
            state.cursor.set(ReadCursor::LOST);
            self.report(&first, contexts(state, table, Place::NOWHERE));
        }
    }

    /// Offers a report the `first` element that fails.
    fn report(&self, first: &dyn Fn() -> Option<EntryName>, contexts: [ReadContext<'a>; 2]) {
        let collection = self.collection;
        let find = || {
            let entry = first()?.into();
            Some((
                entry,
                collection.with_key(entry, |key| collection.describe(key))?,
            ))
        };
        let again = |entry| {
            deeper(&mut || _ = collection.with_key(entry, |key| (self.term)(key, contexts)))
        };
        entry_failed(ptr::from_ref(collection).addr(), &find, &again);
    }

    /// Compares term by term, since two wrong ones may add up to the right sum. Then the sums, which
    /// differ if a write has removed a key and not said so.
    fn audit(&self, terms: &Terms<T>) {
        let differs =
            |kept: String, fresh: String| current::audit_failed((self.name)(), &kept, &fresh);
        let mut sum = [0; 3];
        uncached(&mut || {
            for key in self.collection.each_key() {
                let place = self.collection.place_of(key.borrow());
                let fresh = (self.term)(key.borrow(), [ReadContext::UNCACHED; 2]);
                fresh.replace(T::default(), &mut sum);
                if self.is_every {
                    let (kept, holds) = (!terms.failures.contains(place), fresh == T::default());
                    if kept != holds {
                        differs(kept.to_string(), holds.to_string());
                    }
                } else {
                    let kept = terms.terms.get(place.index()).copied().unwrap_or_default();
                    if kept != fresh {
                        differs(kept.text(), fresh.text());
                    }
                }
            }
        });
        if sum != terms.sum {
            differs(
                "a sum with a key that has gone".into(),
                "one without".into(),
            );
        }
    }
}

/// Runs `run` one level down. The code for a new segment of stack is long, and is compiled only here.
#[inline]
pub(super) fn deeper(run: &mut dyn FnMut()) {
    current::deeper(run);
}

fn uncached(run: &mut dyn FnMut()) {
    current::uncached(|| deeper(run));
}
