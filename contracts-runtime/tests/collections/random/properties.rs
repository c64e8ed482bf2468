//! Rules and measures, each beside a plain loop that says the same. Most are sums, in which one
//! stale term shows.

use super::items::{Item, Key, key, tick};
use super::{Plain, Tracked};
use crate::support::{quietly, text_of};
use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec, View, measure};
use std::panic::resume_unwind;

pub struct Property {
    name: &'static str,
    /// Both give `None` for a cycle.
    pub tracked: fn(&Tracked) -> Option<i128>,
    plain: fn(&Plain) -> Option<i128>,
}

impl Property {
    pub fn compare(&self, tracked: &Tracked, plain: &Plain) -> Option<i128> {
        let result = (self.tracked)(tracked);
        assert_eq!(result, (self.plain)(plain), "{}", self.name);
        result
    }
}

fn unless_cyclic(run: impl FnOnce() -> i64) -> Option<i128> {
    match quietly(run) {
        Ok(result) => Some(result.into()),
        Err(panic) if panic.is::<String>() => {
            let text = text_of(panic);
            assert!(text.contains("cycle"), "{text}");
            None
        }
        Err(panic) => resume_unwind(panic),
    }
}

fn value(item: Option<&Item>) -> i64 {
    tick();
    item.map_or(100, |it| it.value.into())
}

/// The values along the links from `at`, for as long as `follows` says.
fn path<'a>(
    get: impl Fn(u8) -> Option<&'a Item>,
    mut at: u8,
    follows: fn(u8, &Item) -> bool,
) -> Option<i64> {
    let mut sum = 0;
    for _ in 0..300 {
        sum += value(get(at));
        match get(at).filter(|it| follows(at, it)) {
            Some(item) => at = item.link,
            None => return Some(sum),
        }
    }
    None
}

fn is_downward(at: u8, item: &Item) -> bool {
    item.link < at
}

fn is_positive(_: u8, item: &Item) -> bool {
    item.value > 0
}

type Items<'a> = View<'a, TrackedVec<Item>>;

#[measure]
fn down(items: Items<'_>, at: usize) -> i64 {
    let next = items.get(at).filter(|it| usize::from(it.link) < at);
    value(items.get(at)) + next.map_or(0, |it| down(items, it.link.into()))
}

/// With `there`, it may run into a cycle.
#[measure]
fn here(items: Items<'_>, at: usize) -> i64 {
    let next = items.get(at).filter(|it| it.value > 0);
    next.map_or(0, |it| there(items, it.link.into())) + value(items.get(at))
}

#[measure]
fn there(items: Items<'_>, at: usize) -> i64 {
    here(items, at)
}

/// A sum of suffixes, through the place past the end.
#[measure]
fn rest(items: Items<'_>, at: usize) -> i64 {
    items
        .get(at)
        .map_or(0, |it| down(items, it.link.into()) + rest(items, at + 1))
}

fn plain_down(items: &[Item], at: u8) -> i64 {
    path(|at| items.get(usize::from(at)), at, is_downward).unwrap()
}

/// `path` can start only at the indices that a link can name.
fn plain_down_at(items: &[Item], at: usize) -> i64 {
    let item = &items[at];
    let next = (usize::from(item.link) < at).then(|| plain_down(items, item.link));
    value(Some(item)) + next.unwrap_or(0)
}

fn sum<T>(items: impl IntoIterator<Item = T>, term: impl FnMut(T) -> i64) -> Option<i128> {
    Some(items.into_iter().map(term).sum::<i64>().into())
}

macro_rules! property {
    ($name:expr, $world:ident, $tracked:expr, $plain:expr) => {
        Property {
            name: $name,
            tracked: |$world| Some(i128::from($tracked)),
            plain: |$world| $plain,
        }
    };
}

macro_rules! map_properties {
    ($module:ident, $map:ident, $other:ident) => {
        mod $module {
            use super::*;

            #[measure]
            fn down(map: View<'_, $map<Key, Item>>, at: &Key) -> i64 {
                let next = map.get(at).filter(|it| it.link < *at.0);
                value(map.get(at)) + next.map_or(0, |it| down(map, &key(it.link)))
            }

            #[measure]
            fn onward(map: View<'_, $map<Key, Item>>, at: Key) -> i64 {
                let next = map.get(&at).filter(|it| it.value > 0);
                value(map.get(&at)) + next.map_or(0, |it| onward(map, key(it.link)))
            }

            pub const OWN: Property = property!(
                concat!(stringify!($module), " own"),
                w,
                w.$module[0].total(|map, at| value(map.get(at)) * i64::from(*at.0)),
                sum(&w.$module[0], |(at, it)| value(Some(it)) * i64::from(*at.0))
            );

            pub const LINKED: Property = property!(
                concat!(stringify!($module), " linked"),
                w,
                w.$module[0].total(|map, at| value(map.get(&key(map[at].link)))),
                sum(w.$module[0].values(), |it| value(
                    w.$module[0].get(&key(it.link))
                ))
            );

            pub const PRESENT: Property = property!(
                concat!(stringify!($module), " present"),
                w,
                w.$module[1].total_with(&w.$other[0], |map, other, at| {
                    let link = key(map[at].link);
                    u8::from(map.contains_key(&link)) + 50 * u8::from(other.contains_key(&link))
                }),
                sum(w.$module[1].values(), |it| {
                    let link = key(it.link);
                    i64::from(w.$module[1].contains_key(&link))
                        + 50 * i64::from(w.$other[0].contains_key(&link))
                })
            );

            pub const EVERY: Property = property!(
                concat!(stringify!($module), " every"),
                w,
                w.$module[1].every(|map, at| map[at].value > -8),
                Some(w.$module[1].values().all(|it| it.value > -8).into())
            );

            pub const MEASURED: Property = property!(
                concat!(stringify!($module), " measured"),
                w,
                w.$module[0].total_with(&w.$module[1], |map, other, at| down(map, at)
                    + 3 * down(other, at)),
                sum(w.$module[0].keys(), |at| {
                    let [own, other] = w
                        .$module
                        .each_ref()
                        .map(|map| path(|at| map.get(&key(at)), *at.0, is_downward));
                    own.unwrap() + 3 * other.unwrap()
                })
            );

            pub const CYCLIC: Property = Property {
                name: concat!(stringify!($module), " cyclic"),
                tracked: |w| unless_cyclic(|| onward(w.$module[1].view(), key(2))),
                plain: |w| path(|at| w.$module[1].get(&key(at)), 2, is_positive).map(i128::from),
            };
        }
    };
}

map_properties!(hashed, TrackedHashMap, sorted);
map_properties!(sorted, TrackedBTreeMap, hashed);

fn linked<'a>(items: &'a [Item], item: &Item) -> Option<&'a Item> {
    items.get(usize::from(item.link))
}

pub const PROPERTIES: &[Property] = &[
    property!(
        "every",
        w,
        w.vectors[0].every(|items, at| at == 0 || items[(at - 1) / 2].value < items[at].value + 16),
        {
            let v = &w.vectors[0];
            Some(
                (1..v.len())
                    .all(|at| v[(at - 1) / 2].value < v[at].value + 16)
                    .into(),
            )
        }
    ),
    property!(
        "own",
        w,
        w.vectors[0].total(|items, at| value(items.get(at)) * at as i64),
        sum(w.vectors[0].iter().zip(0..), |(it, at)| value(Some(it))
            * at)
    ),
    property!(
        "next and first",
        w,
        w.vectors[0].total(|items, at| value(items.get(at + 1)) * value(Some(&items[0]))),
        {
            let v = &w.vectors[0];
            sum(0..v.len(), |at| value(v.get(at + 1)) * value(v.first()))
        }
    ),
    property!(
        "a varying number of reads",
        w,
        w.vectors[1].total(|items, at| {
            let reads = (0..items[at].value.max(0) as usize)
                .map(|step| usize::from(items[at].link) + step / 2);
            reads.map(|at| value(items.get(at))).sum::<i64>()
        }),
        sum(&w.vectors[1], |it| {
            let reads = (0..it.value.max(0) as usize).map(|step| usize::from(it.link) + step / 2);
            reads.map(|at| value(w.vectors[1].get(at))).sum()
        })
    ),
    property!(
        "a rule that calls a measure",
        w,
        w.vectors[0].total(down),
        sum(0..w.vectors[0].len(), |at| plain_down_at(&w.vectors[0], at))
    ),
    property!(
        "a measure that calls that one",
        w,
        rest(w.vectors[0].view(), 0),
        sum(&w.vectors[0], |it| plain_down(&w.vectors[0], it.link))
    ),
    property!(
        "that one alone",
        w,
        down(w.vectors[0].view(), 7),
        Some(plain_down(&w.vectors[0], 7).into())
    ),
    Property {
        name: "cyclic",
        tracked: |w| unless_cyclic(|| here(w.vectors[1].view(), 1)),
        plain: |w| path(|at| w.vectors[1].get(usize::from(at)), 1, is_positive).map(i128::from),
    },
    property!(
        "a rule that catches a cycle",
        w,
        w.vectors[1].total(|items, at| match at {
            0..3 => unless_cyclic(|| here(items, items[at].link.into())).unwrap_or(1000) as i64,
            _ => 0,
        }),
        sum(w.vectors[1].iter().take(3), |it| {
            path(|at| w.vectors[1].get(usize::from(at)), it.link, is_positive).unwrap_or(1000)
        })
    ),
    property!(
        "with a scalar and a vector",
        w,
        w.vectors[0].total_with((w.limit, &w.vectors[1]), |items, (limit, other), at| {
            down(other, items[at].link.into()) * i64::from(limit.unwrap_or(7))
        }),
        sum(&w.vectors[0], |it| plain_down(&w.vectors[1], it.link)
            * i64::from(w.limit.unwrap_or(7)))
    ),
    property!(
        "with one vector or the other",
        w,
        w.vectors[1].total_with(
            &w.vectors[usize::from(w.limit.is_some())],
            |items, other, at| { value(other.get(items[at].link.into())) }
        ),
        sum(&w.vectors[1], |it| value(linked(
            &w.vectors[usize::from(w.limit.is_some())],
            it
        )))
    ),
    property!(
        "with two maps",
        w,
        w.vectors[1].total_with(
            (&w.hashed[1], &w.sorted[0]),
            |items, (hashed, sorted), at| {
                let link = key(items[at].link);
                value(hashed.get(&link)) - 2 * value(sorted.get(&link))
            }
        ),
        sum(&w.vectors[1], |it| value(w.hashed[1].get(&key(it.link)))
            - 2 * value(w.sorted[0].get(&key(it.link))))
    ),
    property!(
        "whole",
        w,
        w.vectors[0].total_with(&w.sorted[1], |items, map, at| match at % 4 {
            0 => value(items.whole().last()),
            1 => map.whole().len() as i64,
            _ => 0,
        }),
        sum(0..w.vectors[0].len(), |at| [
            value(w.vectors[0].last()),
            w.sorted[1].len() as i64,
            0,
            0
        ][at % 4])
    ),
    property!(
        "nested",
        w,
        w.vectors[0].total(|items, at| if at < 2 {
            items.whole().total(down) as i64
        } else {
            0
        }),
        {
            let v = &w.vectors[0];
            sum(0..v.len(), |at| {
                plain_down_at(v, at) * v.len().min(2) as i64
            })
        }
    ),
    property!(
        "elements of no size",
        w,
        w.units[0].total_with(&w.units[1], |units, other, at| {
            at * usize::from(units.get(at + 1).is_some()) + usize::from(other.get(at).is_some())
        }),
        sum(0..w.units[0].len(), |at| {
            (at * usize::from(at + 1 < w.units[0].len()) + usize::from(at < w.units[1].len()))
                as i64
        })
    ),
    hashed::OWN,
    hashed::LINKED,
    hashed::PRESENT,
    hashed::EVERY,
    hashed::MEASURED,
    hashed::CYCLIC,
    sorted::OWN,
    sorted::LINKED,
    sorted::PRESENT,
    sorted::EVERY,
    sorted::MEASURED,
    sorted::CYCLIC,
];

/// Rules about what only `whole()` shows, and a plain twin need not share: a capacity, and an order.
pub fn compare_layouts(w: &Tracked, number: usize) {
    let (items, map) = (&w.vectors[0], &w.hashed[0]);
    match number % 4 {
        0 => assert_eq!(
            items.total(|items, _| items.whole().capacity()),
            (items.len() * items.capacity()) as i128
        ),
        1 => assert_eq!(
            map.total(|map, at| u8::from(map.whole().keys().next() == Some(at)) * *at.0),
            map.keys().next().map_or(0, |at| i128::from(*at.0))
        ),
        2 => assert_eq!(
            items.total_with(map, |_, map, _| map.whole().capacity()),
            (items.len() * map.capacity()) as i128
        ),
        _ => {}
    }
}
