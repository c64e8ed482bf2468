//! Random programs on tracked collections and on plain ones. Every write must do the same to both,
//! and every rule and measure must give what a plain loop gives.
//!
//! `CONTRACTS_TEST_OPERATIONS` sets the length of each test, and `CONTRACTS_TEST_SEED` its seed.

mod containers;
mod items;
mod properties;
mod writes;

use contracts_runtime::{
    CacheConfig, Policy, TrackedBTreeMap, TrackedHashMap, TrackedVec, reset_stats, stats,
    with_cache,
};
use fastrand::Rng;
use items::{Item, Key, with_trap};
use properties::PROPERTIES;
use std::collections::{BTreeMap, HashMap};
use std::{env, thread};

/// There are two of each, to be swapped, and to be each other's argument.
#[derive(Clone, Default)]
struct World<V, U, H, B> {
    vectors: [V; 2],
    /// Its elements have no size.
    units: [U; 2],
    hashed: [H; 2],
    sorted: [B; 2],
    limit: Option<i8>,
}

type Tracked =
    World<TrackedVec<Item>, TrackedVec<()>, TrackedHashMap<Key, Item>, TrackedBTreeMap<Key, Item>>;
type Plain = World<Vec<Item>, Vec<()>, HashMap<Key, Item>, BTreeMap<Key, Item>>;

impl Tracked {
    fn to_plain(&self) -> Plain {
        Plain {
            vectors: self.vectors.each_ref().map(|it| it.to_vec()),
            units: self.units.each_ref().map(|it| it.to_vec()),
            hashed: self.hashed.each_ref().map(|it| HashMap::clone(it)),
            sorted: self.sorted.each_ref().map(|it| BTreeMap::clone(it)),
            limit: self.limit,
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    match env::var(name) {
        Ok(text) => (text.parse()).unwrap_or_else(|_| panic!("{name} must be a whole number")),
        Err(_) => default,
    }
}

struct Run {
    seed: u64,
    operations: u64,
    rng: Rng,
    tracked: Tracked,
    plain: Plain,
    /// Indices, keys and links are below this.
    range: u8,
    /// Each property's last result.
    results: Vec<Option<i128>>,
    changes: u64,
    unwound: u64,
}

impl Run {
    fn start() -> Self {
        let seed = setting("CONTRACTS_TEST_SEED", 1);
        Self {
            seed,
            operations: setting("CONTRACTS_TEST_OPERATIONS", 8000),
            rng: Rng::with_seed(seed),
            tracked: Tracked::default(),
            plain: Plain::default(),
            range: 16,
            results: vec![None; PROPERTIES.len()],
            changes: 0,
            unwound: 0,
        }
    }

    /// A `gentle` write is to one place.
    fn write(&mut self, is_gentle: bool) {
        let (seed, range) = (self.rng.u64(..), self.range);
        let fuse = (!is_gentle && self.rng.u8(..8) == 0).then(|| self.rng.u32(..8));
        let tracked = with_trap(fuse, || {
            writes::on_tracked(&mut self.tracked, seed, range, is_gentle)
        });
        if tracked.is_none() {
            self.unwound += 1;
            self.plain = self.tracked.to_plain();
            return;
        }
        let plain = writes::on_plain(&mut self.plain, seed, range, is_gentle);
        assert_eq!(tracked, Some(plain));
    }

    fn check(&mut self, number: usize) {
        let property = &PROPERTIES[number];
        if self.rng.u8(..60) == 0 {
            let fuse = Some(self.rng.u32(..6));
            self.unwound +=
                u64::from(with_trap(fuse, || (property.tracked)(&self.tracked)).is_none());
        }
        let result = property.compare(&self.tracked, &self.plain);
        properties::compare_layouts(&self.tracked, number);
        self.changes += u64::from(std::mem::replace(&mut self.results[number], result) != result);
    }

    fn step(&mut self) {
        match self.rng.u16(..400) {
            0 => self.range = [4, 16, 16, 40][self.rng.usize(..4)],
            // More than a journal holds, while one property keeps up or none does.
            1 => {
                let keeps_up = self.rng.bool().then(|| self.rng.usize(..PROPERTIES.len()));
                for _ in 0..self.rng.u8(..30) {
                    (0..100).for_each(|_| self.write(true));
                    keeps_up.into_iter().for_each(|number| self.check(number));
                }
            }
            2..40 => self.write(false),
            _ => (0..self.rng.u8(1..4)).for_each(|_| self.write(true)),
        }
        // Those that are left out fall behind the others.
        for _ in 0..self.rng.u8(..6) {
            let number = self.rng.usize(..PROPERTIES.len());
            self.check(number);
        }
    }

    /// Fails a run that was too tame to find anything.
    fn finish(self) {
        let contents = self.tracked.to_plain();
        assert!(contents.vectors == self.plain.vectors && contents.sorted == self.plain.sorted);
        assert!(contents.hashed == self.plain.hashed && contents.units == self.plain.units);
        assert!(self.changes > self.operations / 2, "{}", self.changes);
        assert!(self.unwound > self.operations / 200, "{}", self.unwound);
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if thread::panicking() {
            let Self {
                seed, operations, ..
            } = self;
            eprintln!(
                "to repeat: CONTRACTS_TEST_SEED={seed} CONTRACTS_TEST_OPERATIONS={operations}"
            );
        }
    }
}

#[test]
fn cached() {
    let mut run = Run::start();
    reset_stats();
    (0..run.operations).for_each(|_| run.step());
    assert!(stats().hits > run.operations);
    run.finish();
}

/// The collections outlive each policy, and are changed under one that does not look at their tables.
#[test]
fn changing_policies() {
    let mut run = Run::start();
    for _ in 0..run.operations.div_ceil(20) {
        let policies = [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None];
        let mut config = CacheConfig::new(policies[run.rng.usize(..4)]);
        config.audit = run.rng.u8(..4) == 0;
        with_cache(config, || (0..20).for_each(|_| run.step()));
    }
    run.finish();
}

/// Threads race to start watching, to catch up, and to post the same sums.
#[test]
fn racing_threads() {
    let mut run = Run::start();
    for _ in 0..run.operations.div_ceil(100) {
        (0..100).for_each(|_| run.step());
        let (tracked, plain) = (&run.tracked, &run.plain);
        let check_all = || {
            items::yield_in_rules();
            for property in PROPERTIES.iter().chain(PROPERTIES) {
                property.compare(tracked, plain);
            }
        };
        thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(check_all))));
    }
    run.finish();
}
