//! Bare reads and writes of collections that no check has seen, beside those of the plain ones.

use crate::harness::Bench;
use crate::support::key;
use contracts_runtime::{TrackedBTreeMap, TrackedHashMap, TrackedVec};
use std::collections::{BTreeMap, HashMap};
use std::hint::black_box;
use std::time::Instant;

/// Small enough for the processor's first cache, where any added instruction shows the most.
const SIZE: usize = 1000;

/// Times `$pass`, which makes `SIZE` accesses, on a plain and a tracked collection.
macro_rules! compare {
    ($bench:ident, $name:literal, $plain:ty, $tracked:ty, $contents:expr, $pass:expr) => {{
        macro_rules! timed {
            ($collection:ty) => {{
                let pass: fn(&mut $collection, &[usize]) -> usize = $pass;
                let mut collection: $collection = $contents.collect();
                let places: Vec<_> = (0..SIZE).map(|n| key(n as u64) as usize % SIZE).collect();
                move |passes| {
                    let start = Instant::now();
                    for _ in 0..passes {
                        black_box(black_box(pass)(&mut collection, &places));
                    }
                    start.elapsed()
                }
            }};
        }
        $bench.compare(
            ("access", $name, SIZE as u64),
            &mut timed!($plain),
            &mut timed!($tracked),
        );
    }};
}

macro_rules! maps {
    ($bench:ident, $plain:ident, $tracked:ident, $read:literal, $write:literal, $replace:literal) => {
        let entries = || (0..SIZE).map(|n| (n, n));
        compare!($bench, $read, $plain<usize, usize>, $tracked<usize, usize>, entries(), |map, keys| {
            keys.iter().map(|key| map[key]).sum()
        });
        compare!($bench, $write, $plain<usize, usize>, $tracked<usize, usize>, entries(), |map, keys| {
            keys.iter().for_each(|&key| *map.entry(key).or_default() += 1);
            0
        });
        compare!($bench, $replace, $plain<usize, usize>, $tracked<usize, usize>, entries(), |map, keys| {
            for key in keys {
                map.remove(key);
                map.insert(*key, 1);
            }
            0
        });
    };
}

pub fn run(bench: &mut Bench) {
    macro_rules! vectors {
        ($name:literal, $pass:expr) => {
            compare!(
                bench,
                $name,
                Vec<usize>,
                TrackedVec<usize>,
                (0..SIZE),
                $pass
            )
        };
    }
    vectors!("vec read", |items, places| places
        .iter()
        .map(|&at| items[at])
        .sum());
    vectors!("vec write", |items, places| {
        places.iter().for_each(|&at| items[at] = at);
        0
    });
    vectors!("vec write in order", |items, _| {
        (0..items.len()).for_each(|at| items[at] += 1);
        0
    });
    vectors!("vec swap", |items, places| {
        (places.iter().enumerate()).for_each(|(a, &b)| items.swap(a, b));
        0
    });
    vectors!("vec pop, push", |items, places| {
        let sum = places.iter().filter_map(|_| items.pop()).sum();
        places.iter().for_each(|&item| items.push(item));
        sum
    });
    maps!(
        bench,
        HashMap,
        TrackedHashMap,
        "hash read",
        "hash entry",
        "hash out, in"
    );
    maps!(
        bench,
        BTreeMap,
        TrackedBTreeMap,
        "btree read",
        "btree entry",
        "btree out, in"
    );
}
