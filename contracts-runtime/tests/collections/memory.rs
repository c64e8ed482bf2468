//! At a fixed size, memory does not grow with the number of steps.

use contracts_runtime::{TrackedBTreeMap, TrackedVec, View, measure};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static IN_USE: Cell<isize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        IN_USE.set(IN_USE.get() + layout.size() as isize);
        // SAFETY: the caller's promises are the ones that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.set(IN_USE.get() - layout.size() as isize);
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// How many more bytes are in use after `run`.
fn growth(run: impl FnOnce()) -> isize {
    let before = IN_USE.get();
    run();
    IN_USE.get() - before
}

#[measure]
fn run_length(map: View<'_, TrackedBTreeMap<u64, u64>>, at: u64) -> u64 {
    map.get(&at)
        .filter(|it| *it % 4 != 0)
        .map_or(0, |_| 1 + run_length(map, at - 1))
}

#[test]
fn ever_new_keys_take_no_more_memory() {
    let mut map: TrackedBTreeMap<u64, u64> = (0..100).map(|n| (n, n)).collect();
    let mut steps = |range: std::ops::Range<u64>| {
        for n in range {
            map.insert(n, n);
            map.first_entry().unwrap().remove();
            // A key that is looked at and never added.
            map.entry(u64::MAX - n);
            let other = TrackedVec::from([n]);
            assert!(
                map.every(|map, at| run_length(map, *at) < 4 && !map.contains_key(&(at + 1000)))
            );
            assert!(run_length(map.view(), n) < 4);
            if n % 50 == 0 {
                assert!(map.every_with(&other, |_, other, _| other[0] > 0));
            }
        }
    };
    steps(100..5_000);
    assert!(growth(|| steps(5_000..15_000)) < 5_000);
}

#[test]
fn writes_that_no_check_follows_give_the_tables_back() {
    let mut items: TrackedVec<u32> = (0..1000).collect();
    let mut map: TrackedBTreeMap<u32, u32> = (0..1000).map(|n| (n, n)).collect();
    let mut write = |is_checked| {
        if is_checked {
            assert!(items.every(|items, at| items[at / 2] < 1000) && map.every(|_, _| true));
        }
        for n in 0..5000 {
            items.swap(n % 1000, 0);
            map.insert(7, 0);
        }
    };
    assert_eq!(growth(|| write(false)), 0);
    // Each keeps its count of writes, and its last sum.
    assert!(growth(|| write(true)) <= 2 * 256);
}

#[test]
fn a_rule_with_one_read_takes_under_fifty_bytes_an_element() {
    let mut items: TrackedVec<u32> = (0..10_000).collect();
    let steps = || {
        for n in 0..30_000 {
            items[n % 10_000] += 0;
            assert!(items.every(|items, at| items[at / 2] <= items[at]));
        }
    };
    assert!(growth(steps) < 50 * 10_000);
}

#[test]
fn rules_that_each_scan_the_collection_take_no_quadratic_memory() {
    let items: TrackedVec<u32> = (0..1500).collect();
    let are_distinct =
        || assert!(items.every(|items, at| (0..at).all(|it| items[it] != items[at])));
    assert!(growth(are_distinct) < 4 << 20);
}

#[test]
fn a_small_vector_keeps_little_more_than_its_sum() {
    let items = TrackedVec::from([1]);
    assert!(growth(|| assert!(items.every(|items, at| items[at] > 0))) <= 256);
}
