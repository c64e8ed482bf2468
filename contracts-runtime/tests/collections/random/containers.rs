//! The same for queues, sets, neighbours, other crates' containers and one of the user's own, each
//! in a pair so that one can be the other's argument.

use super::items::{Item, Key, key, tick, with_trap};
use super::setting;
use contracts_runtime::*;
use fastrand::Rng;
use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque, btree_map};
use std::mem;

/// Each arm of `writes` is made on a tracked container and on a plain one. `checks` are pairs of a
/// rule on the tracked ones and a loop on the plain ones.
macro_rules! random {
    (
        $test:ident: $tracked:ty, $plain:ty,
        writes |$it:ident, $other:ident, $rng:ident, $item:ident| { $($gentle:expr,)* }
        rarely { $($rough:expr,)* }
        checks |$a:ident, $b:ident, $n:ident| { $($rule:expr => $loop:expr,)* }
    ) => {
        #[test]
        #[allow(unused, clippy::incompatible_msrv, reason = "each arm uses what it needs")]
        fn $test() {
            macro_rules! writes {
                ($type:ty) => {{
                    type Write = fn(&mut $type, &mut $type, &mut Rng, Item) -> String;
                    let gentle: &[Write] = &[$(|$it, $other, $rng, $item| format!("{:?}", $gentle)),*];
                    let rough: &[Write] = &[
                        |it, other, _, _| format!("{:?}", mem::swap(it, other)),
                        |it, other, _, _| format!("{:?}", *it = other.clone()),
                        $(|$it, $other, $rng, $item| format!("{:?}", $rough)),*
                    ];
                    move |[a, b]: &mut [$type; 2], seed| {
                        let mut rng = Rng::with_seed(seed);
                        let (it, other) = if rng.bool() { (a, b) } else { (b, a) };
                        let writes = if rng.u8(..40) == 0 { rough } else { gentle };
                        let item = Item::any(&mut rng, RANGE);
                        writes[rng.usize(..writes.len())](it, other, &mut rng, item)
                    }
                }};
            }
            type Check = (fn(&$tracked, &$tracked, i8) -> i128, fn(&$plain, &$plain, i8) -> i64);
            let checks: &[Check] = &[$((|$a, $b, $n| i128::from($rule), |$a, $b, $n| i64::from($loop))),*];
            let (on_tracked, on_plain) = (writes!($tracked), writes!($plain));
            let (mut tracked, mut plain): ([$tracked; 2], [$plain; 2]) = Default::default();
            let (seed, operations) = (setting("CONTRACTS_TEST_SEED", 1), setting("CONTRACTS_TEST_OPERATIONS", 4000));
            let (mut rng, mut large) = (Rng::with_seed(seed), 0);
            for step in 0..operations {
                // Now and then, more than a journal holds.
                for _ in 0..if rng.u16(..800) == 0 { 1000 } else { rng.u8(1..3).into() } {
                    let (seed, fuse) = (rng.u64(..), (rng.u8(..80) == 0).then(|| rng.u32(1..6)));
                    match with_trap(fuse, || on_tracked(&mut tracked, seed)) {
                        Some(result) => assert_eq!(result, on_plain(&mut plain, seed)),
                        None => plain = tracked.clone().map(<$tracked>::into_inner),
                    }
                }
                large += u64::from(plain[0].len() > 8);
                for _ in 0..3 {
                    // Mostly three arguments in turn, and at times more than are kept.
                    let (number, n) = (rng.usize(..checks.len()), rng.i8(..).rem_euclid([3, 3, 3, 7][step as usize / 100 % 4]));
                    let (rule, plain_loop) = checks[number];
                    let mut config = CacheConfig::new(Policy::Adaptive);
                    config.audit = rng.u8(..30) == 0;
                    let verdict = with_cache(config, || rule(&tracked[0], &tracked[1], n));
                    assert_eq!(verdict, plain_loop(&plain[0], &plain[1], n).into(), "check {number}, step {step}, seed {seed}");
                }
            }
            assert!(large > operations / 3, "only {large} checks had tables");
        }
    };
}

/// Keys and links are below this.
const RANGE: u8 = 30;

fn any(rng: &mut Rng) -> Key {
    key(rng.u8(..RANGE))
}

fn value(item: Option<&Item>) -> i64 {
    tick();
    item.map_or(100, |it| it.value.into())
}

fn number(key: Option<&Key>) -> i64 {
    key.map_or(-100, |it| (*it.0).into())
}

fn sum<T>(items: impl IntoIterator<Item = T>, term: impl FnMut(T) -> i64) -> i64 {
    items.into_iter().map(term).sum()
}

type Queue = TrackedVecDeque<Item>;

#[measure]
fn behind(queue: View<'_, Queue>, at: Position) -> i64 {
    value(queue.get(at)) + queue.after(at).map_or(0, |next| behind(queue, next))
}

/// An index that may be just out of bounds.
fn index<T>(queue: &VecDeque<T>, rng: &mut Rng) -> usize {
    rng.usize(..=queue.len())
}

fn part<T>(queue: &VecDeque<T>, rng: &mut Rng) -> std::ops::Range<usize> {
    let start = [0, index(queue, rng)][rng.usize(..2)];
    start..queue.len().min(start + rng.usize(..4))
}

random! {
    queue: Queue, VecDeque<Item>,
    writes |it, other, rng, item| {
        if it.len() < 25 { it.push_back(item) },
        if it.len() < 25 { it.push_front(item) },
        if it.len() < 25 { it.extend([item.clone(), item.clone(), item]) },
        if it.len() < 25 { it.insert(index(it, rng), item) },
        it.resize((it.len() + 5).min(16), item),
        it.pop_front(),
        it.pop_back(),
        it.pop_front_if(|old| mem::replace(old, item).value < 0),
        it.pop_back_if(|old| mem::replace(old, item).value < 0),
        it.front_mut().map(|old| *old = item),
        it.back_mut().map(|old| *old = item),
        it.get_mut(index(it, rng)).map(|old| *old = item),
        if it.len() > 3 { it[3] = item },
        if it.len() > 3 { it.swap(rng.usize(..it.len()), 3) },
        it.swap_remove_back(index(it, rng)),
        it.swap_remove_front(index(it, rng)),
        it.remove(index(it, rng)),
        it.drain(part(it, rng)).next(),
        it.range_mut(part(it, rng)).for_each(|old| *old = item.clone()),
        it.reserve(rng.usize(..50)),
    }
    rarely {
        mem::forget(it.drain(part(it, rng))),
        it.truncate(index(it, rng)),
        *other = it.split_off(index(it, rng)),
        it.append(other),
        it.retain(|old| (tick(), old.value > -7).1),
        it.rotate_left(index(it, rng)),
        it.iter_mut().next_back().map(|old| *old = item),
        it.make_contiguous().reverse(),
    }
    checks |a, b, n| {
        a.total(|queue, at| value(queue.get(at)) * value(queue.after(at).map(|next| &queue[next])))
            => sum(0..a.len(), |at| value(a.get(at)) * value(a.get(at + 1))),
        a.total(|queue, at| value(queue.get(at)) * i64::from(queue.before(at).is_none()))
            => a.front().map_or(0, |it| it.value),
        a.total(behind) => sum(a.iter().zip(1..), |(it, count)| value(Some(it)) * count),
        a.position(2).map_or(0, |at| behind(a.view(), at)) => sum(a.iter().skip(2), |it| value(Some(it))),
        a.every_with(n, |queue, n, at| queue[at].value + n > -8) => a.iter().all(|it| it.value + n > -8),
        // Positions in one queue mean nothing in the other, but the nearest must still be the same.
        {
            let nearest = |a: &Queue, b: &Queue| a.total_with(b, |_, other, at| {
                let [before, after] = [other.before(at), other.after(at)].map(|it| value(it.map(|it| &other[it])));
                before + 3 * after
            });
            nearest(a, b) - with_cache(Policy::None, || nearest(a, b))
        } => 0,
        a.contents() == BagHash::of(a.iter()) => true,
    }
}

macro_rules! sets {
    ($test:ident: $tracked:ty, $plain:ty, |$it:ident, $other:ident, $rng:ident, $a:ident, $b:ident| { $($gentle:tt)* } { $($rough:tt)* } { $($checks:tt)* }) => {
        random! {
            $test: $tracked, $plain,
            writes |$it, $other, $rng, item| {
                $it.insert(any($rng)),
                $it.insert(any($rng)),
                $it.replace(any($rng)),
                $it.extend([any($rng), any($rng)]),
                $it.remove(&any($rng)),
                $it.take(&any($rng)),
                $($gentle)*
            }
            rarely {
                $it.retain(|at| *at.0 % 3 > 0),
                *$it = &*$it ^ &*$other,
                $($rough)*
            }
            checks |$a, $b, n| {
                $a.total_with(($b, n), |own, (other, n), at| {
                    let next = key(*at.0 + n as u8);
                    number(Some(at)) * (i64::from(own.contains(&next)) + 7 * i64::from(other.contains(&next)))
                }) => sum($a, |at| {
                    let next = key(*at.0 + n as u8);
                    number(Some(at)) * (i64::from($a.contains(&next)) + 7 * i64::from($b.contains(&next)))
                }),
                $a.contents() == BagHash::of($a.iter()) => true,
                $($checks)*
            }
        }
    };
}

sets! { hash_set: TrackedHashSet<Key>, HashSet<Key>, |it, other, rng, a, b| { it.reserve(40), } { it.drain().count(), } {} }

sets! {
    btree_set: TrackedBTreeSet<Key>, BTreeSet<Key>, |it, other, rng, a, b|
    {
        it.pop_first(),
        it.pop_last(),
        // A comparison that panics in this leaves even a plain tree with a wrong length.
        with_trap(None, || it.split_off(&key(rng.u8(25..40)))),
    }
    { with_trap(None, || it.append(other)), }
    {
        a.total(|set, at| number(set.before(at)) * number(set.after(at)))
            => sum(a, |at| number(a.range(..at).next_back()) * number(a.iter().find(|it| *it > at))),
        a.total_with(b, |_, other, at| number(other.before(at)) + 50 * number(other.after(at)))
            => sum(a, |at| number(b.range(..at).next_back()) + 50 * number(b.iter().find(|it| *it > at))),
    }
}

type Tree = TrackedBTreeMap<u8, Item>;

/// Its views change places, and its argument changes on the way down.
#[measure]
fn zigzag(own: View<'_, Tree>, other: View<'_, Tree>, scale: i8, at: u8) -> i64 {
    let next = own.get(&at).filter(|it| it.link < at);
    let below = next.map_or(0, |it| {
        zigzag(other, own, (scale + it.value).rem_euclid(7), it.link)
    });
    i64::from(scale) * value(own.get(&at)) + value(other.get(&at)) + below
}

fn plain_zigzag(own: &BTreeMap<u8, Item>, other: &BTreeMap<u8, Item>, scale: i8, at: u8) -> i64 {
    let next = own.get(&at).filter(|it| it.link < at);
    let below = next.map_or(0, |it| {
        plain_zigzag(other, own, (scale + it.value).rem_euclid(7), it.link)
    });
    i64::from(scale) * value(own.get(&at)) + value(other.get(&at)) + below
}

/// Calls itself at its own place, with more arguments than are kept.
#[measure]
fn tower(tree: View<'_, Tree>, height: u8, at: &u8) -> i64 {
    value(tree.get(&(at + height)))
        + height
            .checked_sub(1)
            .map_or(0, |lower| tower(tree, lower, at))
}

random! {
    btree_map_of_integers: Tree, BTreeMap<u8, Item>,
    writes |it, other, rng, item| {
        it.insert(rng.u8(..RANGE), item),
        it.insert(rng.u8(..RANGE), item),
        it.extend([(rng.u8(..RANGE), item.clone()), (rng.u8(..RANGE), item)]),
        it.remove(&rng.u8(..RANGE)),
        it.get_mut(&rng.u8(..RANGE)).map(|old| *old = item),
        it.entry(rng.u8(..RANGE)).key(),
        match it.entry(rng.u8(..RANGE)) {
            btree_map::Entry::Occupied(entry) => entry.remove(),
            btree_map::Entry::Vacant(entry) => entry.insert(item).clone(),
        },
        it.last_entry().map(|entry| entry.remove()),
        it.split_off(&rng.u8(25..40)),
    }
    rarely { it.retain(|_, old| old.value > -7), }
    checks |a, b, n| {
        a.total_with(b, |own, other, at| {
            let link = own[at].link;
            value(own.after(&link).map(|it| &own[it])) + 3 * value(other.before(&link).map(|it| &other[it]))
        }) => sum(a.values(), |it| {
            value(a.range(it.link + 1..).next().map(|it| it.1)) + 3 * value(b.range(..it.link).next_back().map(|it| it.1))
        }),
        a.total_with(b, |own, other, at| value(other.get(&own[at].link)) + i64::from(own.contains_key(&(at + 1))))
            => sum(a, |(at, it)| value(b.get(&it.link)) + i64::from(a.contains_key(&(at + 1)))),
        zigzag(a.view(), b.view(), n, 25) => plain_zigzag(a, b, n, 25),
        a.total_with((b, ByValue(n)), |own, (other, n), at| zigzag(own, other, n, *at))
            => sum(a.keys(), |at| plain_zigzag(a, b, n, *at)),
        // One view is of this check, and the other of none.
        b.total_with(a, |own, other, at| zigzag(own, other.whole().view(), 1, *at))
            => sum(b.keys(), |at| plain_zigzag(b, a, 1, *at)),
        a.total(|tree, at| tower(tree, tree[at].link % 7, &tree[at].link))
            => sum(a.values(), |it| sum(0..=it.link % 7, |height| value(a.get(&(it.link + height))))),
        a.total(|tree, at| i128::from(tree[at].value) << 70) >> 70 => sum(a.values(), |it| it.value.into()),
        a.contents() == BagHash::of(a.iter()) => true,
    }
}

/// A container of the user's own.
#[derive(Clone, Default)]
struct Pairs(Vec<(Key, Item)>);

impl Container for Pairs {
    type Key = Key;
    type Value = Item;

    fn look_up(&self, key: &Key) -> Option<&Item> {
        self.0.iter().find(|it| it.0 == *key).map(|it| &it.1)
    }

    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<Key>> {
        self.0.iter().map(|it| &it.0)
    }

    fn key_count(&self) -> usize {
        self.0.len()
    }
}

impl Pairs {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn set(&mut self, at: &Key, item: Option<Item>) {
        self.0.retain(|it| it.0 != *at);
        self.0.extend(item.map(|item| (at.clone(), item)));
    }

    /// The plain counterpart of the tracked method.
    fn edit(&mut self, write: impl FnOnce(&mut Self, &mut Ignored)) {
        write(self, &mut Ignored);
    }
}

struct Ignored;

impl Ignored {
    fn key(&mut self, _: &Key) {}
    fn value(&mut self, _: &Key) {}
}

/// Rules for any container whose keys are [`Key`]s.
macro_rules! linked {
    ($a:ident, $b:ident) => {
        $a.total_with($b, |own, other, at| {
            let link = key(own[at].link);
            number(Some(at)) * value(own.get(&link)) + 1000 * i64::from(other.contains_key(&link))
        })
    };
    (plain $a:ident, $b:ident) => {
        sum($a.list_keys(), |at| {
            let link = key($a.look_up(at.borrow()).unwrap().link);
            number(Some(at.borrow())) * value($a.look_up(&link))
                + 1000 * i64::from($b.look_up(&link).is_some())
        })
    };
}

random! {
    own_container: TrackedContainer<Pairs>, Pairs,
    writes |it, other, rng, item| {
        it.edit(|pairs, touched| {
            for at in [any(rng), any(rng), any(rng)] {
                touched.key(&at);
                pairs.set(&at, rng.bool().then(|| item.clone()));
            }
        }),
        it.edit(|pairs, touched| {
            if let Some((at, old)) = pairs.0.get_mut(rng.usize(..10)) {
                *old = item;
                touched.value(at);
            }
        }),
    }
    rarely { it.set(&any(rng), Some(item)), }
    checks |a, b, n| {
        linked!(a, b) => linked!(plain a, b),
        a.contents() == BagHash::of(&a.0) => true,
    }
}

#[cfg(feature = "indexmap")]
random! {
    index_map: TrackedIndexMap<Key, Item>, indexmap::IndexMap<Key, Item>,
    writes |it, other, rng, item| {
        it.insert(any(rng), item),
        it.insert_full(any(rng), item),
        it.extend([(any(rng), item.clone()), (any(rng), item.clone()), (any(rng), item)]),
        it.swap_remove(&any(rng)),
        it.shift_remove(&any(rng)),
        it.swap_remove_index(rng.usize(..40)),
        it.shift_remove_index(rng.usize(..40)),
        it.pop(),
        it.get_mut(&any(rng)).map(|old| *old = item),
        it.last_mut().map(|old| *old.1 = item),
        if it.len() > 2 { it[2] = item },
        it.get_disjoint_mut([&key(3), &key(4)]).map(|old| old.map(|old| *old = item.clone())),
        if it.len() > 2 { it.move_index(2, 0) },
        match (it.len(), it.entry(any(rng))) {
            (_, indexmap::map::Entry::Occupied(entry)) => Some(entry.swap_remove()),
            (1.., indexmap::map::Entry::Vacant(entry)) if item.value < 0 => {
                let (_, taken) = entry.replace_index(0);
                (item.value < -5).then(|| taken.shift_remove())
            }
            (_, indexmap::map::Entry::Vacant(entry)) => Some(entry.insert(item).clone()),
        },
    }
    rarely { it.retain(|_, old| old.value > -7), it.reverse(), it.truncate(20), }
    checks |a, b, n| {
        linked!(a, b) => linked!(plain a, b),
        a.total(|map, at| value(map.get(at)) * map.whole().get_index_of(at).unwrap() as i64)
            => sum(a.values().zip(0..), |(it, at)| value(Some(it)) * at),
        a.contents() == BagHash::of(a.iter()) => true,
    }
}

#[cfg(feature = "slab")]
random! {
    slab: TrackedSlab<Item>, ::slab::Slab<Item>,
    writes |it, other, rng, item| {
        (it.len() < 25).then(|| it.insert(item)),
        (it.len() < 25).then(|| it.vacant_entry().insert(item).clone()),
        it.vacant_entry().key(),
        it.try_remove(rng.usize(..30)),
        it.try_remove(rng.usize(..30)),
        it.get_mut(rng.usize(..30)).map(|old| *old = item),
        it.contains(9).then(|| it.get2_mut(rng.usize(..9), 9).map(|(a, b)| mem::swap(a, b))),
        it.get_disjoint_mut([2, rng.usize(..30)]).map(|[a, b]| mem::swap(a, b)),
        if it.contains(5) { it[5] = item },
    }
    rarely { it.retain(|_, old| old.value > -7), it.compact(|_, _, _| true), }
    checks |a, b, n| {
        a.total_with(b, |own, other, at| {
            let link = own[at].link.into();
            at as i64 * value(own.get(link)) + 1000 * i64::from(other.contains(link))
        }) => sum(a, |(at, it)| at as i64 * value(a.get(it.link.into())) + 1000 * i64::from(b.contains(it.link.into()))),
        a.contents() == BagHash::of(a.iter()) => true,
    }
}

/// A key that is there now, and may not stay.
#[cfg(feature = "slotmap")]
fn handle<V>(map: &slotmap::SlotMap<slotmap::DefaultKey, V>, rng: &mut Rng) -> slotmap::DefaultKey {
    map.keys().nth(rng.usize(..25)).unwrap_or_default()
}

#[cfg(feature = "slotmap")]
random! {
    slot_map: TrackedSlotMap<slotmap::DefaultKey, (Item, slotmap::DefaultKey)>, slotmap::SlotMap<slotmap::DefaultKey, (Item, slotmap::DefaultKey)>,
    writes |it, other, rng, item| {
        (it.len() < 25).then(|| it.insert((item, handle(it, rng)))),
        (it.len() < 25).then(|| it.insert_with_key(|own| (item, own))),
        it.try_insert_with_key(|_| Err(())),
        it.remove(handle(it, rng)),
        it.remove(handle(it, rng)),
        it.get_mut(handle(it, rng)).map(|old| old.0 = item),
        it.get_disjoint_mut([handle(it, rng), handle(it, rng)]).map(|[a, b]| mem::swap(a, b)),
    }
    rarely { it.retain(|_, old| old.0.value > -7), }
    checks |a, b, n| {
        a.total_with(b, |own, other, at| value(own.get(own[at].1).map(|it| &it.0)) + 1000 * i64::from(other.contains_key(own[at].1)))
            => sum(a.values(), |it| value(a.get(it.1).map(|it| &it.0)) + 1000 * i64::from(b.contains_key(it.1))),
        a.contents() == BagHash::of(a.iter()) => true,
    }
}
