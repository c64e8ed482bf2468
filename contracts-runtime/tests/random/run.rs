//! A test's seed, length and counts, and random cache configurations.

use contracts_runtime::{CacheConfig, Policy};
use fastrand::Rng;
use std::ops::AddAssign;
use std::{env, thread};

pub struct Run {
    seed: u64,
    pub operations: u64,
    pub rng: Rng,
    pub tally: Tally,
}

impl Run {
    pub fn start() -> Self {
        let setting = |name, default| match env::var(name) {
            Ok(text) => (text.parse()).unwrap_or_else(|_| panic!("{name} must be a whole number")),
            Err(_) => default,
        };
        let seed = setting("CONTRACTS_TEST_SEED", 1);
        Self {
            seed,
            operations: setting("CONTRACTS_TEST_OPERATIONS", 8000),
            rng: Rng::with_seed(seed),
            tally: Tally::default(),
        }
    }

    /// Fails a run that was too tame to find anything.
    pub fn finish(self) -> Tally {
        let tally = self.tally;
        println!("{tally:?}");
        let verdicts = tally.good + tally.bad;
        assert!(tally.bad > verdicts / 4 && tally.good > verdicts / 4);
        assert!(tally.spoiled > tally.operations / 50);
        assert!(tally.unwound > tally.operations / 200);
        tally
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!(
                "to repeat: CONTRACTS_TEST_SEED={} CONTRACTS_TEST_OPERATIONS={}",
                self.seed, self.operations
            );
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub operations: u64,
    pub good: u64,
    pub bad: u64,
    /// Values that passed a check, were changed in place, and then had to fail it.
    pub spoiled: u64,
    pub unwound: u64,
    pub hits: u64,
}

impl Tally {
    pub fn assert_hits(&self) {
        assert!(self.hits > self.operations / 20, "{self:?}");
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.operations += other.operations;
        self.good += other.good;
        self.bad += other.bad;
        self.spoiled += other.spoiled;
        self.unwound += other.unwound;
        self.hits += other.hits;
    }
}

pub fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

pub fn config_of(policy: Policy, rng: &mut Rng) -> CacheConfig {
    let mut config = CacheConfig::new(policy);
    config.size = pick(rng, &[1, 2, 7, 256, 4096]);
    config.depth_limit = pick(rng, &[Some(0), Some(1), Some(2), Some(5), None, None]);
    config.memory_cap = pick(rng, &[0, 500, 5000, 256 << 20, 256 << 20]);
    // Audit would mend a stale summary, so most runs do without it.
    config.audit = rng.u8(..6) == 0;
    config
}

pub fn any_config(rng: &mut Rng) -> CacheConfig {
    use Policy::{Adaptive, Direct, Lru};
    let policy = pick(
        rng,
        &[Adaptive, Adaptive, Adaptive, Lru, Direct, Policy::None],
    );
    config_of(policy, rng)
}
