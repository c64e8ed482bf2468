//! Policies, audit, statistics, and checks that run at the same time.

use crate::support::{panic_text, step, steps};
use contracts_runtime::{CacheConfig, Policy, TrackedHashMap, TrackedVec, View, measure};
use contracts_runtime::{reset_stats, stats, with_cache};
use std::cell::Cell;
use std::sync::{Barrier, LazyLock};
use std::thread;

#[measure]
fn prefix(items: View<'_, TrackedVec<Cell<i32>>>, at: usize) -> i32 {
    items[at].get() + at.checked_sub(1).map_or(0, |before| prefix(items, before))
}

fn total(items: &TrackedVec<Cell<i32>>) -> i128 {
    items.total(|items, at| items[at].get())
}

fn ones() -> TrackedVec<Cell<i32>> {
    vec![Cell::new(1); 10].into()
}

/// Hits, misses and the greatest depth.
fn counts<R>(run: impl FnOnce() -> R) -> (u64, u64, u64) {
    reset_stats();
    run();
    (stats().hits, stats().misses, stats().max_depth)
}

#[test]
fn a_run_is_a_miss_and_a_check_that_saves_any_is_a_hit() {
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        with_cache(policy, || {
            let mut items = ones();
            assert_eq!(counts(|| total(&items)), (0, 10, 1));
            assert_eq!(counts(|| total(&items)), (1, 0, 0));
            assert_eq!(counts(|| prefix(items.view(), 9)), (0, 10, 10));
            items[7] = Cell::new(2);
            assert_eq!(counts(|| total(&items)), (1, 1, 1));
            assert_eq!(counts(|| prefix(items.view(), 9)), (1, 3, 3));
        });
    }
}

#[test]
fn none_runs_everything_every_time() {
    let items = ones();
    assert_eq!((total(&items), prefix(items.view(), 9)), (10, 10));
    items[0].set(2);
    with_cache(Policy::None, || {
        assert_eq!(counts(|| assert_eq!(total(&items), 11)), (0, 10, 1));
        assert_eq!(
            counts(|| assert_eq!(prefix(items.view(), 9), 11)),
            (0, 10, 10)
        );
    });
}

#[test]
fn audit_finds_what_changed_behind_a_shared_reference() {
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.audit = true;
    with_cache(config, || {
        let items = ones();
        let is_positive = || items.every(|items, at| (step(), items[at].get() > 0).1);
        assert_eq!(
            [steps(|| _ = is_positive()), steps(|| _ = is_positive())],
            [10, 10]
        );
        assert_eq!((total(&items), prefix(items.view(), 0)), (10, 1));
        assert_eq!(counts(|| total(&items)), (1, 0, 0));

        // The sum is still right.
        items[0].set(0);
        items[1].set(2);
        let text = panic_text(|| total(&items));
        assert!(
            text.contains("`collections::switches::total` was remembered as 1, but is now 0"),
            "{text}"
        );
        assert!(panic_text(is_positive).contains("as true, but is now false"));
        assert!(panic_text(|| prefix(items.view(), 0)).contains("prefix` was remembered as 1"));
    });
}

#[test]
fn every_does_not_stop_at_a_failure_under_any_policy() {
    for policy in [Policy::Adaptive, Policy::None] {
        let items = TrackedVec::from([0, 9]);
        let text = with_cache(policy, || {
            panic_text(|| items.every(|items, at| items[items[at]] > 0))
        });
        assert_eq!(text, "index out of bounds: the len is 2 but the index is 9");
    }
}

#[test]
fn a_total_is_exact() {
    let items = TrackedVec::from([u64::MAX; 3]);
    for _ in 0..2 {
        assert_eq!(items.total(|items, at| items[at]), 3 * i128::from(u64::MAX));
    }
    let lowest = || items.total(|_, _| i64::MIN);
    assert_eq!([lowest(), lowest()], [3 * i128::from(i64::MIN); 2]);
}

/// All of them are inside the rule at once, so one that waited for another would never end.
#[test]
fn no_check_waits_for_another() {
    const THREADS: usize = 40;
    static INSIDE: LazyLock<Barrier> = LazyLock::new(|| Barrier::new(THREADS));
    let mut map: TrackedHashMap<u32, u32> = (0..50).map(|n| (n, 1)).collect();
    for first in 1..4 {
        map.insert(0, first);
        let check = || {
            let total = map.total(|map, at| {
                if *at == 0 {
                    INSIDE.wait();
                }
                map[at]
            });
            assert_eq!(total, (49 + first).into());
        };
        thread::scope(|scope| (0..THREADS).for_each(|_| drop(scope.spawn(check))));
    }
}

#[test]
fn a_rule_inside_a_rule_on_the_same_collection_is_remembered() {
    let mut items: TrackedVec<u32> = (0..100).collect();
    let runs = |items: &TrackedVec<u32>| {
        steps(|| {
            assert!(items.every(|items, at| {
                i128::from(items[at]) < items.whole().total(|items, at| (step(), items[at]).1)
            }))
        })
    };
    assert_eq!(runs(&items), 100);
    items[5] = 0;
    assert_eq!(runs(&items), 1);
}

/// Threads post different sums for one rule, and each must read back only its own.
#[test]
fn a_posted_sum_is_never_a_mixture() {
    let items = TrackedVec::from([u64::MAX]);
    let check = |factor: i64| {
        for _ in 0..20_000 {
            let total = items.total_with((factor, -factor), |_, (factor, _), _| factor);
            assert_eq!(total, factor.into());
        }
    };
    thread::scope(|scope| [-1, 1, 2].map(|factor| drop(scope.spawn(move || check(factor)))));
}

#[test]
fn a_vector_too_long_to_follow_is_checked_uncached() {
    #[measure]
    fn exists(items: View<'_, TrackedVec<()>>, at: usize) -> bool {
        items.get(at).is_some()
    }
    let mut long = TrackedVec::<()>::new();
    // SAFETY: `()` needs no room and no value.
    unsafe { long.set_len(1 << 30) };
    let indices = TrackedVec::from([(1 << 30) - 1]);
    let are_there = |long: &TrackedVec<()>| {
        indices.every_with(long, |indices, long, at| exists(long, indices[at]))
    };
    assert!(are_there(&long) && exists(long.view(), indices[0]));
    long.pop();
    assert!(!are_there(&long) && !exists(long.view(), indices[0]));
}

#[test]
fn an_unchanged_sum_needs_no_tables_of_its_own() {
    fn total(items: &TrackedVec<i32>) -> i128 {
        items.total(|items, at| (step(), items[at]).1)
    }
    let mut items = TrackedVec::from([0; 10]);
    for first in [-1, 2, -3] {
        items[0] = first;
        assert_eq!(total(&items), first.into());
        // The outer rule has the collection's tables.
        let nested = || items.total(|items, _| total(items.whole()) as i64);
        assert_eq!(steps(|| assert_eq!(nested(), (10 * first).into())), 0);
    }
}
