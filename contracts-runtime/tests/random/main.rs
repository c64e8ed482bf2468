//! Random programs that build, share, change, lend and drop values, with every verdict compared
//! with that of a plain checker.
//!
//! `CONTRACTS_TEST_OPERATIONS` sets the length of each test, and `CONTRACTS_TEST_SEED` its seed.

// One world is compiled twice: with `Rc`, and with `Arc` in its place so that values are `Send`.
#![allow(clippy::duplicate_mod, clippy::arc_with_non_send_sync)]

mod checkers;
mod graphs;
mod lifetimes;
mod races;
mod run;
mod trap;
mod wide;

#[path = "."]
mod local {
    use std::rc::Rc as Counted;
    pub mod world;
}

#[path = "."]
mod sendable {
    use std::sync::Arc as Counted;
    pub mod world;
}

use contracts_runtime::{Policy, set_cache, with_cache};
use run::{Run, Tally, any_config, config_of};
use std::sync::Mutex;
use std::thread;

/// Operations under one configuration, on one set of values.
const ROUND: u64 = 1000;

fn under(policy: Policy) -> Tally {
    let mut run = Run::start();
    for _ in 0..run.operations.div_ceil(ROUND) {
        let config = config_of(policy, &mut run.rng);
        let mut world = local::world::World::new(run.rng.fork());
        with_cache(config, || world.steps(ROUND));
        run.tally += world.tally;
    }
    run.finish()
}

#[test]
fn adaptive() {
    under(Policy::Adaptive).assert_hits();
}

#[test]
fn lru() {
    under(Policy::Lru).assert_hits();
}

#[test]
fn direct() {
    under(Policy::Direct).assert_hits();
}

#[test]
fn none() {
    assert_eq!(under(Policy::None).hits, 0);
}

/// The values outlive each policy, and are changed under one that did not check them.
#[test]
fn changing_policies() {
    let mut run = Run::start();
    let mut world = local::world::World::new(run.rng.fork());
    for _ in 0..run.operations.div_ceil(100) {
        set_cache(any_config(&mut run.rng));
        world.steps(40);
        with_cache(any_config(&mut run.rng), || world.steps(20));
        world.steps(40);
    }
    run.tally += world.tally;
    run.finish().assert_hits();
}

/// Threads trade values and copies, so each changes and releases nodes that the others remember.
#[test]
fn trading_threads() {
    use sendable::world::{World, check_all};
    const THREADS: u64 = 3;

    let mut run = Run::start();
    let market = Mutex::new(World::new(run.rng.fork()));
    for _ in 0..run.operations.div_ceil(ROUND * THREADS) {
        // Read by all at once, which races to fill the memos of its `Tracked` nodes.
        let common = World::new(run.rng.fork());
        let trade = |config, mut world: World| {
            with_cache(config, || {
                common.values().for_each(check_all);
                for _ in 0..ROUND / 5 {
                    world.steps(5);
                    world.trade(&mut market.lock().unwrap());
                    thread::yield_now();
                }
            });
            world.tally
        };
        thread::scope(|scope| {
            let traders = [(); THREADS as usize].map(|()| {
                let (config, world) = (any_config(&mut run.rng), World::new(run.rng.fork()));
                scope.spawn(move || trade(config, world))
            });
            for trader in traders {
                run.tally += trader.join().unwrap();
            }
        });
    }
    run.finish().assert_hits();
}
