//! The way into RegCheck for a Rust value: a shortcut for the usual case, and the thread's chores.

use super::store::{Property, Store};
use super::thread::ThreadCache;
use crate::regcheck::algorithm::reg_check;
use crate::regcheck::memory::{Hit, Memory};
use crate::regcheck::walk::Walk;

/// Checks one node, as [`reg_check`] does.
///
/// Under `adaptive` without audit, half of all visits are hits. The shortcut answers those in the
/// caller, with no frame and no look at the policy, which takes 4 to 14% off a checked insert.
#[inline(always)]
pub(crate) fn visit<S: Store<P::Entry>, P: Property>(
    context: &mut P::Context,
    store: S,
    property: P,
    descend: impl FnOnce(&mut P::Context) -> P::Verdict,
) -> P::Verdict {
    if !ThreadCache::is_routine() {
        return visit_with_care(ThreadCache::current(), context, store, property, descend);
    }
    ThreadCache::current().walk.count_visits(1);
    if !store.may_have_entry() {
        reg_check(context, Node::new(store, property, true), descend)
    } else if S::ADMITS_ALL {
        hit_or_check(context, store, property, descend)
    } else {
        hit_or_check_apart(context, store, property, descend)
    }
}

/// The look in a table is too long to repeat in every caller.
#[inline(never)]
fn hit_or_check_apart<S: Store<P::Entry>, P: Property>(
    context: &mut P::Context,
    store: S,
    property: P,
    descend: impl FnOnce(&mut P::Context) -> P::Verdict,
) -> P::Verdict {
    hit_or_check(context, store, property, descend)
}

#[inline(always)]
fn hit_or_check<S: Store<P::Entry>, P: Property>(
    context: &mut P::Context,
    store: S,
    property: P,
    descend: impl FnOnce(&mut P::Context) -> P::Verdict,
) -> P::Verdict {
    store.recall::<P::Key, _>(
        #[inline(always)]
        |entry, weight| {
            if !S::ADMITS_ALL {
                ThreadCache::current().walk.add_weight(weight);
            }
            P::verdict(entry)
        },
        #[inline(always)]
        move || reg_check(context, Node::new(store, property, true), descend),
    )
}

/// Both ways out are tail calls, so the other policies pay for no frame here: about 13% of their time.
#[inline(never)]
fn visit_with_care<S: Store<P::Entry>, P: Property>(
    thread: &ThreadCache,
    context: &mut P::Context,
    store: S,
    property: P,
    descend: impl FnOnce(&mut P::Context) -> P::Verdict,
) -> P::Verdict {
    match thread.is_under_way() && !store.may_be_shared() {
        true => reg_check(context, Node::new(store, property, false), descend),
        false => visit_with_chores(context, store, property, descend),
    }
}

#[cold]
#[inline(never)]
fn visit_with_chores<S: Store<P::Entry>, P: Property>(
    context: &mut P::Context,
    store: S,
    property: P,
    descend: impl FnOnce(&mut P::Context) -> P::Verdict,
) -> P::Verdict {
    let _check = ThreadCache::prepared().join_check(store.may_be_shared());
    reg_check(context, Node::new(store, property, false), descend)
}

#[derive(Clone, Copy)]
struct Node<S, P> {
    store: S,
    property: P,
    is_known_miss: bool,
}

impl<S, P> Node<S, P> {
    #[inline(always)]
    fn new(store: S, property: P, is_known_miss: bool) -> Self {
        Self {
            store,
            property,
            is_known_miss,
        }
    }
}

impl<S: Store<P::Entry>, P: Property> Memory<P::Context> for Node<S, P> {
    type Verdict = P::Verdict;
    const ADMITS_ALL: bool = S::ADMITS_ALL;

    #[inline(always)]
    fn walk(_: &P::Context) -> &Walk {
        &ThreadCache::current().walk
    }

    #[inline(always)]
    fn is_known_miss(&self) -> bool {
        self.is_known_miss
    }

    #[inline(always)]
    fn recall(&self, _: &mut P::Context) -> Option<Hit<P::Verdict>> {
        self.store
            .may_have_entry()
            .then(|| look::<S, P>(self.store))?
    }

    #[inline(always)]
    fn remember(&self, _: &mut P::Context, verdict: &P::Verdict, weight: u32) -> bool {
        match P::entry(verdict) {
            Some(entry) => self.store.remember::<P::Key>(entry, weight),
            None => false,
        }
    }

    fn audit(&self, context: &mut P::Context, remembered: &P::Verdict, fresh: &P::Verdict) {
        self.property.audit(context, remembered, fresh);
    }
}

#[inline(never)]
fn look<S: Store<P::Entry>, P: Property>(store: S) -> Option<Hit<P::Verdict>> {
    let hit = |entry: &P::Entry, weight| {
        let verdict = P::verdict(entry);
        Some(Hit { verdict, weight })
    };
    store.recall::<P::Key, _>(hit, || None)
}
