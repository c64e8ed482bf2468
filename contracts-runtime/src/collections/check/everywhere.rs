//! Goes through all of a collection: without tables, for an audit, or for a report. It sees the
//! rule through `dyn`, so that it is not compiled again for each.

use super::collection::Collection;
use super::terms::{Term, Terms};
use super::view::ReadContext;
use crate::cache::current;
use crate::contract::explain::entry_failed;
use alloc::string::ToString;
use core::borrow::Borrow;

pub(super) struct Everywhere<'a, C: Collection, T> {
    pub(super) collection: &'a C,
    pub(super) name: fn() -> &'static str,
    pub(super) is_every: bool,
    /// Runs the rule at one key.
    pub(super) term: &'a dyn Fn(&C::Key, ReadContext<'a>) -> T,
}

impl<'a, C: Collection, T: Term> Everywhere<'a, C, T> {
    /// Like a check with tables it goes on past a failure, so that both meet the same panics.
    #[inline(never)]
    pub(super) fn sum(&self, context: ReadContext<'a>) -> i128 {
        let (mut sum, mut first) = (0, 0);
        deeper(&mut || {
            current::count_misses(self.collection.count() as u64);
            for key in self.collection.each_key() {
                sum += (self.term)(key.borrow(), context).widened();
                first += usize::from(sum == 0);
            }
        });
        if self.is_every && sum != 0 {
            report(self.collection, &|| Some(first));
        }
        sum
    }

    /// Audits the terms in a table if asked to, and reports a failure among them.
    #[cold]
    pub(super) fn review(&self, terms: &Terms<T>, is_audited: bool) {
        let kept = |key: &C::Key| terms.get(self.collection.place_of(key));
        if is_audited {
            // Term by term, since two wrong ones may add up to the right sum.
            uncached(&mut || {
                for key in self.collection.each_key() {
                    let fresh = (self.term)(key.borrow(), ReadContext::UNCACHED);
                    self.compare(kept(key.borrow()), fresh);
                }
            });
        }
        if self.is_every && terms.sum != 0 {
            let keys = || self.collection.each_key();
            report(self.collection, &|| {
                keys().position(|key| kept(key.borrow()) != T::default())
            });
        }
    }

    fn compare(&self, kept: T, fresh: T) {
        let text = |term: T| match self.is_every {
            true => (term == T::default()).to_string(),
            false => term.widened().to_string(),
        };
        if kept != fresh {
            current::audit_failed((self.name)(), &text(kept), &text(fresh));
        }
    }
}

/// Offers a report the first element that fails, by how many come before it.
fn report(collection: &impl Collection, first: &dyn Fn() -> Option<usize>) {
    entry_failed(collection, first);
}

/// Runs `run` one level down. The code for a new segment of stack is long, and is compiled only here.
#[inline]
pub(super) fn deeper(run: &mut dyn FnMut()) {
    current::deeper(run);
}

fn uncached(run: &mut dyn FnMut()) {
    current::uncached(|| deeper(run));
}
