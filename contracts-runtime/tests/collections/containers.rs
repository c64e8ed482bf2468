//! What is particular to queues, sets, B-trees, totals and containers of the user's own.

use crate::support::{panic_text, step, steps};
use contracts_runtime::*;
use std::borrow::Borrow;
use std::collections::VecDeque;
use std::fmt;
use std::io::{BufRead, Read, Write};

#[test]
fn a_write_to_a_queue_costs_the_readers_of_its_elements() {
    fn gaps(queue: &TrackedVecDeque<i64>) -> u32 {
        steps(|| {
            let total = queue.total(|queue, at| {
                (
                    step(),
                    queue.after(at).map_or(0, |next| queue[next] - queue[at]),
                )
                    .1
            });
            assert_eq!(total, (queue[queue.len() - 1] - queue[0]).into());
        })
    }
    type Change = fn(&mut TrackedVecDeque<i64>);
    let writes: [(u32, Change); 14] = [
        (0, |queue| queue.reserve(5000)),
        (0, |queue| _ = queue.pop_front()),
        (0, |queue| drop(queue.drain(..10))),
        (0, |queue| _ = queue.remove(0)),
        (1, |queue| _ = queue.pop_back()),
        (1, |queue| queue.push_front(7)),
        (2, |queue| queue.push_back(7)),
        (2, |queue| queue[500] = 7),
        (2, |queue| _ = queue.swap_remove_front(500)),
        (3, |queue| _ = queue.remove(3)),
        (3, |queue| _ = queue.remove(997)),
        (4, |queue| queue.insert(3, 7)),
        (1, |queue| drop(queue.split_off(990))),
        (1000, |queue| queue.rotate_left(1)),
    ];
    for (number, (runs, write)) in writes.into_iter().enumerate() {
        let mut queue = (0..1000).collect();
        assert_eq!(gaps(&queue), 1000);
        write(&mut queue);
        assert_eq!((gaps(&queue), gaps(&queue)), (runs, 0), "write {number}");
    }
    let mut queue = (0..10).collect();
    gaps(&queue);
    for n in 0..3000 {
        queue.push_back(n);
        assert_eq!(gaps(&queue), 2);
    }
}

#[test]
fn a_position_stays_while_others_come_and_go() {
    #[measure]
    fn around(queue: View<'_, TrackedVecDeque<u8>>, at: Position) -> [Option<u8>; 3] {
        [queue.before(at), Some(at), queue.after(at)].map(|it| queue.get(it?).copied())
    }
    let mut queue = TrackedVecDeque::from([1, 2, 3]);
    let at = queue.position(1).unwrap();
    queue.push_front(0);
    assert_eq!(around(queue.view(), at), [Some(1), Some(2), Some(3)]);
    queue.extend([4, 5, 6]);
    queue.drain(..5);
    assert_eq!(around(queue.view(), at), [None, None, Some(5)]);
    (0..9).for_each(|n| queue.push_front(n));
    queue.truncate(2);
    assert_eq!(around(queue.view(), at), [Some(7), None, None]);
}

#[test]
fn a_queue_that_is_only_an_argument_is_followed_too() {
    let mut queue: TrackedVecDeque<u8> = (0..100).collect();
    let positions: TrackedVec<_> = (0..100).map(|at| queue.position(at).unwrap()).collect();
    let runs = |queue: &TrackedVecDeque<u8>| {
        steps(|| {
            _ = positions.total_with(queue, |all, queue, at| {
                (step(), queue.get(all[at]).is_some()).1
            })
        })
    };
    runs(&queue);
    queue.pop_front();
    assert_eq!(runs(&queue), 1);
}

#[test]
fn queues_and_sets_have_the_traits_of_the_plain_ones() {
    let mut bytes = const { TrackedVecDeque::new() };
    write!(bytes, "ab\ncd").unwrap();
    let (mut line, mut rest) = (String::new(), Vec::new());
    bytes.read_line(&mut line).unwrap();
    let plain = VecDeque::from(*b"cd");
    assert!(bytes == *b"cd" && bytes == plain && bytes < [b'd'].into());
    assert_eq!(
        (Vec::from(bytes.clone()), format!("{bytes:?}")),
        (b"cd".into(), "[99, 100]".into())
    );
    bytes.read_to_end(&mut rest).unwrap();
    assert_eq!((&*line, &*rest, bytes.len()), ("ab\n", &b"cd"[..], 0));

    let (a, b) = (TrackedBTreeSet::from([1, 2]), TrackedBTreeSet::from([2, 3]));
    assert_eq!(
        format!("{:?}", [&a & &b, &a | &b, &a - &b]),
        "[{2}, {1, 2, 3}, {1}]"
    );
    let hashed: TrackedHashSet<_> = a.iter().copied().collect();
    assert!(hashed == TrackedHashSet::from([2, 1]) && hashed.contents() == a.contents());
}

#[test]
fn regtypes_see_into_queues_and_sets() {
    #[derive(Regtype)]
    #[regtype(Small = Desk([0..5], [0..5], [0..5]))]
    struct Desk(TrackedVecDeque<u8>, TrackedHashSet<u8>, TrackedBTreeSet<u8>);
    for [a, b, c] in [[1, 1, 1], [5, 1, 1], [1, 5, 1], [1, 1, 5]] {
        assert_eq!(
            Small::holds(&Desk([a].into(), [b].into(), [c].into())),
            a + b + c == 3
        );
    }
}

#[test]
fn a_replaced_element_is_the_one_that_rules_get() {
    #[derive(Clone)]
    struct Tagged(u32, u32);
    impl PartialEq for Tagged {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Tagged {}
    impl std::hash::Hash for Tagged {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }
    let mut set: TrackedHashSet<_> = (0..20).map(|n| Tagged(n, 0)).collect();
    for tag in 0..3 {
        set.replace(Tagged(7, tag));
        set.insert(Tagged(7, 99));
        assert_eq!(set.total(|_, it| it.1), tag.into());
    }
    #[cfg(feature = "indexmap")]
    {
        use indexmap::map::MutableEntryKey;
        let mut map: TrackedIndexMap<_, _> = (0..20).map(|n| (Tagged(n, 0), ())).collect();
        for tag in 0..3 {
            map.entry(Tagged(7, 0)).key_mut().1 = tag;
            assert_eq!(map.total(|_, it| it.1), tag.into());
        }
    }
}

#[test]
fn a_split_costs_what_it_takes_away_even_before_any_other_write() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct NoClone(u32);
    let mut map: TrackedBTreeMap<_, _> = (0..1000).map(|n| (NoClone(n), ())).collect();
    let count = |map: &TrackedBTreeMap<NoClone, ()>| {
        map.total(|map, at| (step(), map.after(at).is_some()).1)
    };
    count(&map);
    for left in [990, 900] {
        map.split_off(&NoClone(left));
        assert_eq!(steps(|| assert_eq!(count(&map), (left - 1).into())), 1);
    }
}

#[test]
fn a_missing_integer_or_string_depends_on_no_gap() {
    fn runs<K: Clone + Ord>(key: fn(u32) -> K) -> u32 {
        let (open, mut closed): (TrackedVec<K>, _) =
            ((100..200).map(key).collect(), TrackedBTreeSet::new());
        let shared = |closed: &TrackedBTreeSet<K>| {
            open.total_with(closed, |open, closed, at| {
                (step(), closed.contains(&open[at])).1
            })
        };
        shared(&closed);
        closed.insert(key(150));
        steps(|| assert_eq!(shared(&closed), 1))
    }
    assert_eq!(
        [runs(|n| n), runs(|n| n.to_string()), runs(|n| (n,))],
        [1, 1, 100]
    );

    let mut names: TrackedBTreeSet<String> = (0..20).map(|n| n.to_string()).collect();
    let has_bank = |names: &TrackedBTreeSet<String>| names.every(|names, _| names.contains("bank"));
    assert!(!has_bank(&names));
    names.insert("bank".into());
    assert!(has_bank(&names));
}

#[test]
#[clippy::msrv = "1.86"]
fn two_elements_at_once_cost_two() {
    let mut items: TrackedVec<u32> = (0..100).collect();
    let mut map: TrackedHashMap<u32, u32> = (0..100).map(|n| (n, n)).collect();
    let sum = |items: &TrackedVec<u32>, map: &TrackedHashMap<u32, u32>| {
        items.total(|items, at| (step(), items[at]).1) + map.total(|map, at| (step(), map[at]).1)
    };
    assert_eq!(sum(&items, &map), 9900);
    items
        .get_disjoint_mut([1..3, 5..6])
        .unwrap()
        .into_iter()
        .for_each(|part| part.fill(0));
    map.get_disjoint_mut([&10, &500])
        .into_iter()
        .flatten()
        .for_each(|it| *it = 0);
    assert!(items.get_disjoint_mut([1, 1]).is_err());
    assert_eq!(steps(|| assert_eq!(sum(&items, &map), 9882)), 4);
}

#[test]
fn a_wide_total_is_exact_or_panics() {
    for padding in [0, 20] {
        let mut items = TrackedVec::from([i128::MAX, i128::MAX, i128::MIN, i128::MIN]);
        items.resize(4 + padding, 0);
        let total = |items: &TrackedVec<i128>| items.total(|items, at| items[at]);
        assert_eq!(total(&items), -2);
        for (at, value) in [(2, i128::MAX), (0, i128::MIN)] {
            let before = std::mem::replace(&mut items[at], value);
            (0..2).for_each(|_| assert!(panic_text(|| total(&items)).contains("does not fit")));
            items[at] = before;
            assert_eq!(total(&items), -2);
        }
    }
    let total = |term: u128| TrackedVec::from([term]).total(|items, at| items[at]);
    assert_eq!(total(i128::MAX as u128), i128::MAX);
    panic_text(|| total(1 << 127));
    assert_eq!(TrackedVec::from([(); 3]).total(|_, _| -1).abs(), 3);
}

#[test]
fn a_measure_keeps_results_for_arguments_in_turn_and_for_bounds_passed_down() {
    #[measure]
    fn is_within(keys: View<'_, TrackedVec<u32>>, low: u32, high: u32, at: usize) -> bool {
        step();
        keys.get(at).is_none_or(|&key| {
            (low..high).contains(&key)
                && is_within(keys, low, key, 2 * at)
                && is_within(keys, key + 1, high, 2 * at + 1)
        })
    }
    // A search tree of ten levels, whose root is at 1.
    let key = |at: u32| (2 * (at - (1 << at.ilog2())) + 1) << (9 - at.ilog2()) << 4;
    let mut keys: TrackedVec<u32> = (0..1024).map(|at| key(at.max(1))).collect();
    let check = |keys: &TrackedVec<u32>| {
        steps(|| assert!([1, 2].map(|n| is_within(keys.view(), 0, n << 20, 1)) == [true; 2]))
    };
    check(&keys);
    for _ in 0..12 {
        keys[3] += 1;
        let runs = check(&keys);
        assert!(runs < 80, "{runs}");
    }
    keys[700] = 0;
    assert!(!is_within(keys.view(), 0, 1 << 20, 1));
}

#[test]
fn a_cycle_is_a_return_to_the_same_place_with_the_same_arguments() {
    #[measure]
    fn orbit(items: View<'_, TrackedVec<u8>>, phase: u8, at: usize) -> u8 {
        if phase == items[at] {
            phase
        } else {
            orbit(items, (phase + 1) % 9, at)
        }
    }
    for policy in [Policy::Adaptive, Policy::None] {
        let items = TrackedVec::from([8, 9]);
        assert_eq!(with_cache(policy, || orbit(items.view(), 0, 0)), 8);
        assert!(with_cache(policy, || panic_text(|| orbit(items.view(), 0, 1))).contains("cycle"));
    }
}

struct Row(Vec<Option<u8>>, usize);

impl Container for Row {
    type Key = usize;
    type Value = u8;

    fn look_up(&self, at: &usize) -> Option<&u8> {
        self.0.get(*at)?.as_ref()
    }

    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<usize>> {
        (0..self.0.len()).filter(|&at| self.0[at].is_some())
    }

    fn key_count(&self) -> usize {
        self.1
    }
}

#[test]
fn audit_finds_a_key_that_a_write_left_out() {
    let total = |row: &TrackedContainer<Row>| row.total(|row, at| (step(), row[at]).1);
    let mut row = TrackedContainer::wrap(Row(vec![Some(1); 20], 20));
    assert_eq!(total(&row), 20);
    row.edit(|row, touched| (row.0[3] = Some(2), touched.value(&3)));
    assert_eq!(steps(|| assert_eq!(total(&row), 21)), 1);

    // A key that goes unsaid shows in the count, with or without an audit.
    row.edit(|row, _| (row.0[5], row.1) = (None, 19));
    assert_eq!(total(&row), 20);
    row.edit(|_, _| {});
    assert_eq!(total(&row), 20);

    row.edit(|row, _| row.0[4] = Some(2));
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.audit = true;
    assert!(
        with_cache(config, || panic_text(|| total(&row))).contains("remembered as 1, but is now 2")
    );
}

#[test]
fn a_report_shows_the_first_failure_in_the_containers_order() {
    #[requires(queue.every(|queue, at| queue[at] > 0))]
    fn serve(queue: &TrackedVecDeque<i32>) {}
    #[requires(set.every(|_, it| it % 10 == 0))]
    fn round(set: &TrackedBTreeSet<i32>) {}

    let (mut queue, mut set) = ((1..100).collect(), (1..100).map(|n| 10 * n).collect());
    serve(&queue);
    round(&set);
    queue[50] = -1;
    queue.extend([-3]);
    [-2, 1, 1].into_iter().for_each(|it| queue.push_front(it));
    set.extend([55, 33, 77]);
    assert!(panic_text(|| serve(&queue)).contains("[2] = -2"));
    assert!(panic_text(|| round(&set)).contains("[33]"));
}

/// Its comparisons, hashes and texts are steps.
#[derive(Clone, Eq)]
struct Counted(u32);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (step(), self.0.cmp(&other.0)).1
    }
}

impl std::hash::Hash for Counted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (step(), self.0.hash(state)).1
    }
}

impl fmt::Debug for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (step(), self.0.fmt(f)).1
    }
}

#[test]
fn a_report_does_not_go_through_the_collection() {
    #[requires(map.every(|map, at| map[at] > 0))]
    fn sorted(map: &TrackedBTreeMap<Counted, u8>) {}
    let mut map: TrackedBTreeMap<_, _> = (0..20_000).map(|n| (Counted(n), 1)).collect();
    sorted(&map);
    map.insert(Counted(19_999), 0);
    assert!(steps(|| assert!(panic_text(|| sorted(&map)).contains("[19999] = 0"))) < 300);

    // No step shows that `Debug` goes on after its writer has stopped, but this would never end.
    #[requires(units.is_empty())]
    fn empty(units: &TrackedVec<()>) {}
    let mut units = TrackedVec::new();
    // SAFETY: `()` needs no room and no value.
    unsafe { units.set_len(usize::MAX) };
    assert!(panic_text(|| empty(&units)).contains("[(), (), "));
}
