//! Random programs get the verdicts of a plain uncached checker, under every policy.
//!
//! `CONTRACTS_TEST_OPERATIONS` sets how many operations each test writes, and
//! `CONTRACTS_TEST_SEED` the seed of its first program. Each program runs under all the settings.

mod oracle;
mod program;
mod proofs;
mod script;
mod types;
mod wrappers;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use contracts_runtime::{CacheConfig, Policy};
use fastrand::Rng;
use logic_engine::{Engine, OnViolation, Term};

use oracle::Oracle;
use script::{Check, Script};
use types::{Grammar, pick};

const EPISODES_PER_PROGRAM: usize = 8;

#[derive(Debug, Default)]
struct Tally {
    programs: u64,
    operations: u64,
    good: u64,
    bad: u64,
    /// Terms that failed a check that they had passed: where a stale entry would show.
    turned_bad: u64,
    cyclic: u64,
    adaptive_hits: u64,
    lru_hits: u64,
    direct_hits: u64,
}

/// Compares each verdict of the engine's with the oracle's.
struct Judge {
    grammar: Grammar,
    checks: Vec<Check>,
    violations: u64,
    last_verdicts: HashMap<(usize, String), bool>,
    tally: Rc<RefCell<Tally>>,
}

impl Judge {
    fn compare(
        &mut self,
        (check, name): (usize, String),
        violations: u64,
        term: &Term,
        nodes: &Term,
    ) -> Result<(), String> {
        let passed = std::mem::replace(&mut self.violations, violations) == violations;
        let mut oracle = Oracle::new(&self.grammar, nodes);
        let holds = self.checks[check].iter().any(|it| oracle.accepts(it, term));
        if passed != holds {
            return Err(format!("p{check}({name}) gave {passed} for {term} {nodes}"));
        }
        let before = self.last_verdicts.insert((check, name), holds);
        let mut tally = self.tally.borrow_mut();
        tally.good += u64::from(holds);
        tally.bad += u64::from(!holds);
        tally.turned_bad += u64::from(before == Some(true) && !holds);
        tally.cyclic += u64::from(!nodes.args().is_empty());
        Ok(())
    }
}

fn caches(rng: &mut Rng) -> [CacheConfig; 5] {
    use Policy::{Adaptive, Direct, Lru, None};
    let mut caches = [Adaptive, Adaptive, Lru, Direct, None].map(CacheConfig::new);
    for cache in &mut caches {
        cache.audit = false;
        cache.size = pick(rng, &[1, 4, 256, 256]);
        cache.depth_limit = pick(rng, &[Some(1), Some(2), Some(3), Option::None]);
    }
    caches[1].memory_cap = pick(rng, &[0, 100, 1_000, 1 << 20]);
    caches[1].audit = rng.bool();
    caches
}

fn run_program(seed: u64, uses_setarg: bool, tally: &Rc<RefCell<Tally>>) {
    let rng = &mut Rng::with_seed(seed);
    let grammar = Grammar::random(rng);
    let mut script = Script::new(&grammar, rng, uses_setarg);
    (0..EPISODES_PER_PROGRAM).for_each(|number| script.episode(number));
    tally.borrow_mut().programs += 1;
    tally.borrow_mut().operations += script.operations;
    let (program, checks) = (script.text, script.checks);
    let fail = |problem: String| -> ! { panic!("{program}\n{problem}") };

    let judge = Rc::new(RefCell::new(Judge {
        grammar,
        checks,
        violations: 0,
        last_verdicts: HashMap::new(),
        tally: tally.clone(),
    }));
    let mut engine = Engine::new();
    let shared = judge.clone();
    let compare = move |check: usize, name: String, count: u64, term: Term, nodes: Term| {
        (shared.borrow_mut()).compare((check, name), count, &term, &nodes)
    };
    engine.register("compare_verdicts", compare).unwrap();
    let _warnings = engine.capture_warnings();
    let loaded = engine.consult_str(&format!("{program}{}", include_str!("support.pl")));
    loaded.unwrap_or_else(|error| fail(error.to_string()));

    for cache in caches(rng) {
        // A catch/3 around a check would make every term older than a choice point.
        let mut settings = engine.settings();
        (settings.checks, settings.cache) = (true, cache);
        settings.on_violation = OnViolation::Record;
        settings.prove = Some(rng.u8(..4) == 0);
        engine.configure(settings);
        engine.reset_stats();
        for number in 0..EPISODES_PER_PROGRAM {
            let threshold = pick(rng, &[None, None, Some(30), Some(200)]);
            engine.set_gc_threshold(threshold);
            judge.borrow_mut().last_verdicts.clear();
            match engine.once(&format!("episode({number})")) {
                Ok(Some(_)) => {}
                other => fail(format!(
                    "episode({number}), {cache:?}, {threshold:?}: {other:?}"
                )),
            }
        }
        let mut tally = tally.borrow_mut();
        match cache.policy {
            Policy::Adaptive => tally.adaptive_hits += engine.stats().hits,
            Policy::Lru => tally.lru_hits += engine.stats().hits,
            Policy::Direct => tally.direct_hits += engine.stats().hits,
            _ => assert_eq!(engine.stats().hits, 0),
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Names the seed if the engine itself panics.
struct Running(u64);

impl Drop for Running {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("to see this again, set CONTRACTS_TEST_SEED={}", self.0);
        }
    }
}

fn run(uses_setarg: bool) {
    let tally = Rc::new(RefCell::new(Tally::default()));
    let mut seed = setting("CONTRACTS_TEST_SEED", 1);
    while tally.borrow().operations < setting("CONTRACTS_TEST_OPERATIONS", 5_000) {
        let _running = Running(seed);
        run_program(seed, uses_setarg, &tally);
        seed = seed.wrapping_add(1);
    }
    let tally = tally.take();
    println!("{tally:?}");
    let checks = tally.good + tally.bad;
    let hits = (tally.adaptive_hits.min(tally.lru_hits)).min(tally.direct_hits);
    assert!(tally.bad.min(tally.good) > checks / 5, "{tally:?}");
    assert!(tally.turned_bad > checks / 500, "{tally:?}");
    assert!(hits > checks / 100, "{tally:?}");
}

#[test]
fn bindings_backtracking_and_collection() {
    run(false);
}

/// Apart, because the first `setarg/3` changes how the cache works.
#[test]
fn the_same_with_setarg() {
    run(true);
}
