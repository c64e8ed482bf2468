//! The way into RegCheck for a Rust value.

use super::thread::ThreadCache;
use crate::regcheck::algorithm::{Store, check_missed, reg_check};
use crate::regcheck::walk::Walk;

/// Checks one node, as [`reg_check`] does.
///
/// Under `adaptive` without audit, half of all visits are hits. Those are answered in the caller,
/// with no frame and no look at the policy, which takes 4 to 14% off a checked insert.
#[inline(always)]
pub(crate) fn visit<K: ?Sized, C, V: Clone, S: Store<V>>(
    context: &mut C,
    store: S,
    audit: impl FnOnce(&C, &V, &V),
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    if !ThreadCache::is_routine() {
        return visit_under_any_policy::<K, C, V>(context, store, audit, descend);
    }
    Walk::current().count_visits(1);
    match store.may_have_entry() {
        true if S::ADMITS_ALL => store.recall::<K, V>(V::clone, move || {
            check_missed::<K, C, V, S>(context, store, descend)
        }),
        true => look_in_table::<K, C, V>(context, store, descend),
        false => check_missed::<K, C, V, S>(context, store, descend),
    }
}

/// It is too long to repeat in every caller.
#[inline(never)]
fn look_in_table<K: ?Sized, C, V: Clone>(
    context: &mut C,
    store: impl Store<V>,
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    store.recall::<K, V>(V::clone, move || {
        check_missed::<K, C, V, _>(context, store, descend)
    })
}

/// Both ways out are tail calls, so the other policies pay for no frame here: about 13% of their time.
#[inline(never)]
fn visit_under_any_policy<K: ?Sized, C, V: Clone>(
    context: &mut C,
    store: impl Store<V>,
    audit: impl FnOnce(&C, &V, &V),
    descend: impl FnOnce(&mut C) -> V,
) -> V {
    if !store.may_have_entry() && !store.may_be_shared() && ThreadCache::is_in_check() {
        Walk::current().count_visits(1);
        return check_missed::<K, C, V, _>(context, store, descend);
    }
    ThreadCache::join_check(store.may_be_shared(), move || {
        reg_check::<K, C, V>(context, store, audit, descend)
    })
}
