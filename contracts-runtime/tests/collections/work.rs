//! A check runs a rule only where something that it read has been written.

use crate::support::{panic_text, step, steps};
use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec, View, measure};
use std::collections::hash_map::Entry;

/// Each element reads itself and the next.
fn gaps(items: &TrackedVec<i64>) -> u32 {
    let plain = items.windows(2).map(|pair| pair[1] - pair[0]).sum::<i64>();
    steps(|| {
        let total = items.total(|items, at| {
            step();
            items.get(at + 1).map_or(0, |next| next - items[at])
        });
        assert_eq!(total, plain.into());
    })
}

#[test]
fn a_write_to_a_vector_costs_the_readers_of_its_places() {
    type Write = fn(&mut TrackedVec<i64>);
    let writes: [(u32, Write); 23] = [
        (0, |_| {}),
        (0, |items| items.reserve(5000)),
        (0, |items| assert!(items.get_mut(1000).is_none())),
        (2, |items| items[500] = 0),
        (2, |items| (0..50).for_each(|n| items[500] = n)),
        (4, |items| items[500..503].reverse()),
        (2, |items| *items.get_mut(500).unwrap() = 0),
        (1, |items| *items.first_mut().unwrap() = 7),
        (2, |items| *items.last_mut().unwrap() = 0),
        (4, |items| items.swap(10, 20)),
        (3, |items| _ = items.swap_remove(10)),
        (2, |items| items.push(0)),
        (1, |items| _ = items.pop()),
        (1, |items| _ = items.pop_if(|_| true)),
        (4, |items| items.extend(&[1, 2, 3])),
        (3, |items| items.append(&mut vec![1, 2])),
        (1, |items| items.truncate(990)),
        (1, |items| drop(items.split_off(990))),
        (6, |items| items.resize(1005, 0)),
        (7, |items| items.insert(995, 0)),
        (5, |items| _ = items.remove(995)),
        (4, |items| drop(items.drain(995..997))),
        (1000, |items| items.reverse()),
    ];
    for (number, (runs, write)) in writes.into_iter().enumerate() {
        let mut items: TrackedVec<i64> = (0..1000).collect();
        assert_eq!(gaps(&items), 1000);
        write(&mut items);
        assert_eq!((gaps(&items), gaps(&items)), (runs, 0), "write {number}");
    }
}

#[test]
fn a_range_is_noted_from_where_it_starts() {
    use std::ops::Bound::{Excluded, Unbounded};
    let mut items: TrackedVec<i64> = (0..100).map(|n| n * n).collect();
    gaps(&items);
    items.drain((Excluded(96), Excluded(98)));
    assert_eq!(gaps(&items), 3);
    items.drain((Unbounded, Excluded(1)));
    assert_eq!(gaps(&items), 98);
}

macro_rules! map_work {
    ($test:ident, $map:ident, $($runs:literal => $write:expr,)*) => {
        #[test]
        fn $test() {
            /// Each key reads itself and the next.
            fn sums(map: &$map<u32, u32>) -> u32 {
                let plain: u32 = map.iter().map(|(at, own)| own + map.get(&(at + 1)).unwrap_or(&0)).sum();
                steps(|| {
                    let total = map.total(|map, at| {
                        step();
                        map[at] + map.get(&(at + 1)).unwrap_or(&0)
                    });
                    assert_eq!(total, plain.into());
                })
            }
            let writes: &[(u32, fn(&mut $map<u32, u32>))] = &[
                (0, |map| assert!(map.get_mut(&1000).is_none() && map.remove(&1000).is_none())),
                (2, |map| _ = map.insert(5, 0)),
                (2, |map| _ = map.insert(1000, 1)),
                (1, |map| _ = map.remove(&5)),
                (1, |map| _ = map.remove_entry(&5)),
                (2, |map| *map.get_mut(&5).unwrap() = 0),
                (2, |map| *map.entry(5).or_default() = 0),
                (3, |map| map.extend([(&5, &0), (&2000, &1)])),
                (1000, |map| map.values_mut().for_each(|it| *it += 1)),
                $(($runs, $write),)*
            ];
            for (number, (runs, write)) in writes.iter().enumerate() {
                let mut map: $map<u32, u32> = (0..1000).map(|n| (n, n)).collect();
                assert_eq!(sums(&map), 1000);
                write(&mut map);
                assert_eq!((sums(&map), sums(&map)), (*runs, 0), "write {number}");
            }
        }
    };
}

map_work! { a_write_to_a_hash_map_costs_the_readers_of_its_key, TrackedHashMap,
    0 => |map| map.reserve(5000),
    0 => |map| map.try_reserve(5000).unwrap(),
    1 => |map| if let Entry::Occupied(entry) = map.entry(5) { entry.remove(); },
}

map_work! { a_write_to_a_btree_map_costs_the_readers_of_its_key, TrackedBTreeMap,
    0 => |map| _ = map.pop_first(),
    1 => |map| _ = map.pop_last(),
    1 => |map| _ = map.first_entry().unwrap().insert(9),
    2 => |map| _ = map.last_entry().unwrap().insert(9),
    4 => |map| map.range_mut(5..8).for_each(|it| *it.1 = 0),
}

#[test]
fn contains_key_does_not_depend_on_the_value() {
    let mut accounts = TrackedHashMap::from([("bank", 0), ("shop", 0)]);
    let orders: TrackedVec<&str> = ["bank", "shop"].repeat(50).into();
    let known = |accounts: &TrackedHashMap<&'static str, i32>, expected| {
        let count = || {
            orders.total_with(accounts, |orders, accounts, at| {
                (step(), accounts.contains_key(orders[at])).1
            })
        };
        steps(|| assert_eq!(count(), expected))
    };
    assert_eq!(known(&accounts, 100), 100);
    accounts.insert("bank", 5);
    assert_eq!(known(&accounts, 100), 0);
    if let Entry::Occupied(entry) = accounts.entry("shop") {
        entry.remove();
    }
    assert_eq!(known(&accounts, 50), 50);
}

#[test]
fn a_place_that_is_no_longer_read_no_longer_counts() {
    // Each element names two others, and reads the second only if the first is not zero.
    fn runs(items: &TrackedVec<[usize; 2]>) -> u32 {
        steps(|| {
            _ = items.every(|items, at| {
                step();
                let [first, second] = items[at];
                items[first][0] == 0 || items[second][0] < 100
            })
        })
    }
    let mut items = TrackedVec::from([[0, 0], [3, 4], [0, 0], [2, 2], [0, 0], [0, 0]]);
    items.resize(20, [0, 0]);
    runs(&items);
    items[4] = [0, 0];
    assert_eq!(runs(&items), 2);
    items[1] = [5, 4];
    assert_eq!(runs(&items), 1);
    for (place, readers) in [(3, 1), (4, 1), (5, 2)] {
        items[place][1] = 0;
        assert_eq!(runs(&items), readers);
    }
}

#[test]
fn a_crowd_of_readers_runs_again_each_time_and_only_then() {
    let mut items: TrackedVec<u32> = (0..500).collect();
    for first in 1..4 {
        items[0] = first;
        let total = |items: &TrackedVec<u32>| items.total(|items, _| (step(), items[0]).1);
        assert_eq!(
            steps(|| assert_eq!(total(&items), (500 * first).into())),
            500
        );
        items[9] = 0;
        assert_eq!(steps(|| _ = total(&items)), 1);
    }
}

#[test]
fn another_argument_runs_the_rule_everywhere() {
    let items: TrackedVec<u8> = (0..10).collect();
    let (mut a, b) = (items.clone(), items.clone());
    let runs = |argument: (u128, Option<char>, &TrackedVec<u8>)| {
        steps(|| {
            assert!(items.every_with(argument, |items, (_, _, other), at| {
                (step(), other[at] == items[at]).1
            }))
        })
    };
    assert_eq!([runs((1, None, &a)), runs((1, None, &a))], [10, 0]);
    assert_eq!(runs((1 + (1 << 64), None, &a)), 10);
    assert_eq!([runs((1, None, &a)), runs((1, Some('\0'), &a))], [0, 10]);
    assert_eq!([runs((0, None, &b)), runs((0, None, &a))], [10, 10]);
    a[3] = 3;
    // A collection that has moved is the same one.
    let moved = Box::new(a);
    assert_eq!(runs((0, None, &moved)), 1);
}

#[test]
fn an_argument_of_many_words_is_compared_to_its_end() {
    let items = TrackedVec::from([1, 2]);
    let total = |last: u64| {
        let wide = (0_u128, 0_u128, 0_u128, 0_u128, 0_u128, 0_u128, 0_u128);
        items.total_with((wide, last), |_, (_, last), _| (step(), last).1)
    };
    assert_eq!((total(1), total(2)), (2, 4));
    assert_eq!(steps(|| assert_eq!(total(2), 4)), 0);
}

#[measure]
fn prefix(items: View<'_, TrackedVec<u64>>, at: usize) -> u64 {
    step();
    items[at] + at.checked_sub(1).map_or(0, |before| prefix(items, before))
}

#[test]
fn rules_and_callers_share_a_measure() {
    let mut items: TrackedVec<u64> = vec![1; 100].into();
    let check = |items: &TrackedVec<u64>| {
        assert!(items.every(|items, at| prefix(items, at) > at as u64));
        assert!(items.total(prefix) >= 5050 && prefix(items.view(), 99) >= 100);
    };
    assert_eq!(steps(|| check(&items)), 100);
    items[90] = 2;
    assert_eq!(steps(|| check(&items)), 10);
}

#[test]
fn a_journal_keeps_one_write_for_every_two_elements() {
    let mut items: TrackedVec<i64> = (0..10_000).collect();
    gaps(&items);
    for round in 0..10 {
        (0..4_999).for_each(|n| items[n % 2 + 10] = round);
        assert_eq!(gaps(&items), 3);
    }
    (0..50_000).for_each(|n| items[10] = n);
    assert_eq!(gaps(&items), 10_000);
}

#[test]
fn a_reader_that_falls_behind_a_journal_starts_afresh() {
    let (mut prices, orders) = (TrackedVec::from([0; 10]), TrackedVec::from([0, 0, 1]));
    let cost = |prices: &TrackedVec<i64>| {
        orders.total_with(prices, |orders, prices, at| (step(), prices[orders[at]]).1)
    };
    cost(&prices);
    for (writes, runs) in [(127, 1), (127, 1), (127, 1), (1000, 3)] {
        for price in 0..writes {
            prices[1] = price;
            gaps(&prices);
        }
        assert_eq!(
            steps(|| assert_eq!(cost(&prices), (writes - 1).into())),
            runs
        );
    }
}

#[test]
fn a_rule_that_reads_too_much_depends_on_everything() {
    let mut items: TrackedVec<u32> = (0..600).collect();
    let inversions = |items: &TrackedVec<u32>| {
        items.total(|items, at| (0..at).filter(|&before| items[before] > items[at]).count())
    };
    assert_eq!(inversions(&items), 0);
    for (at, value, count) in [(0, 1000, 599), (0, 0, 0), (598, 1000, 1), (300, 0, 300)] {
        items[at] = value;
        assert_eq!(inversions(&items), count);
    }

    // More reads in one run than can be logged.
    let mut items = TrackedVec::from([0_u32; 10]);
    let last = |items: &TrackedVec<u32>| {
        items.total(|items, at| match at {
            0 => (0..1_100_000).map(|_| items[1]).sum::<u32>() + items[2],
            _ => 0,
        })
    };
    assert_eq!(last(&items), 0);
    items[2] = 5;
    assert_eq!(last(&items), 5);
}

#[test]
fn a_rule_that_reads_much_of_a_large_argument_is_still_exact() {
    let (mut wide, one): (TrackedVec<u8>, _) = (vec![0; 100_001].into(), TrackedVec::from([()]));
    let runs = |wide: &TrackedVec<u8>| {
        steps(|| {
            _ = one.every_with(wide, |_, wide, _| {
                (step(), (0..100_000).all(|at| wide[at] == 0)).1
            })
        })
    };
    runs(&wide);
    wide[100_000] = 1;
    assert_eq!(runs(&wide), 0);
}

#[test]
fn a_rule_that_reads_much_of_a_small_vector_is_still_exact() {
    let mut items = TrackedVec::from([0; 10]);
    let runs = |items: &TrackedVec<u8>| {
        steps(|| {
            _ = items.total(|items, at| (step(), (0..1000).filter(|_| items[at / 2] > 0).count()).1)
        })
    };
    runs(&items);
    items[9] = 1;
    assert_eq!(runs(&items), 1);
}

#[test]
fn a_check_after_a_panic_starts_afresh_however_often() {
    let mut items: TrackedVec<usize> = vec![0; 10].into();
    let total = |items: &TrackedVec<usize>| items.total(|items, at| (step(), items[items[at]]).1);
    assert_eq!(total(&items), 0);
    items[5] = 10;
    for _ in 0..2 {
        panic_text(|| total(&items));
    }
    items[5] = 5;
    assert_eq!(steps(|| assert_eq!(total(&items), 5)), 10);
    items[5] = 0;
    assert_eq!(steps(|| assert_eq!(total(&items), 0)), 1);
}

#[test]
fn a_rule_keeps_results_for_its_last_four_arguments() {
    let mut items: TrackedVec<u32> = (0..100).collect();
    let others = [0, 1, 2, 3, 4].map(|n| TrackedVec::from([n]));
    let runs = |items: &TrackedVec<u32>, n: u32| {
        let rule = |items: View<'_, TrackedVec<u32>>,
                    other: View<'_, TrackedVec<u32>>,
                    at: usize| { (step(), items[at] * other[0]).1 };
        let sum = items.iter().sum::<u32>() * n;
        steps(|| assert_eq!(items.total_with(&others[n as usize], rule), sum.into()))
    };
    assert_eq!([0, 1, 2, 3].map(|n| runs(&items, n)), [100; 4]);
    items[7] = 0;
    assert_eq!([0, 1, 2, 3, 4].map(|n| runs(&items, n)), [1, 1, 1, 1, 100]);
    items[8] = 0;
    assert_eq!([4, 3, 2, 1, 0].map(|n| runs(&items, n)), [1, 1, 1, 1, 100]);
    items[9] = 0;
    assert_eq!([0, 4, 3, 2].map(|n| runs(&items, n)), [1; 4]);
}

#[test]
fn nested_small_vectors_cost_the_path_to_the_write() {
    struct Tree(u32, TrackedVec<Tree>);
    fn tree(depth: u32) -> Tree {
        Tree(1, (0..depth.min(1) * 2).map(|_| tree(depth - 1)).collect())
    }
    fn weight(tree: &Tree) -> u32 {
        step();
        tree.0 + tree.1.total(|children, at| weight(&children[at])) as u32
    }
    let mut root = tree(10);
    assert_eq!(weight(&root), 2047);
    (0..10)
        .fold(&mut root, |tree, depth| &mut tree.1[depth % 2])
        .0 = 2;
    assert_eq!(steps(|| assert_eq!(weight(&root), 2048)), 21);
}
