//! The explorer beside proptest-state-machine, on one map with ten planted faults.
//!
//! `cargo run --release --manifest-path benches/explorer/Cargo.toml [SEED]`

mod by_contract;
mod by_model;
mod map;
mod tally;

use std::rc::Rc;
use std::time::{Duration, Instant};

use map::{FAULTS, Fault, Map};

/// What each search is given. Those calls take the explorer about that time.
const CALLS: u64 = 3_000_000;
const TIME: Duration = Duration::from_secs(3);

/// The map that a run starts with, and what is done to it.
#[derive(Clone)]
struct Start {
    map: Rc<Map>,
    /// Keys are below this.
    keys: u32,
    /// For proptest: of insert, remove and clear.
    weights: [u32; 3],
}

impl Start {
    fn map(&self) -> Map {
        Map::clone(&self.map)
    }

    fn entries(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.keys).filter_map(|key| Some((key, self.map.get(key)?)))
    }
}

struct Found {
    after: Duration,
    shrunk_after: Duration,
    calls: usize,
}

fn by_contract(fault: Fault, seed: u64) -> Option<Found> {
    let find = |calls| {
        let explorer = by_contract::explorer(Map::new(Some(fault)));
        let began = Instant::now();
        (explorer.seed(seed).calls(calls).find(), began.elapsed())
    };
    let (failure, shrunk_after) = find(CALLS);
    let report = failure.as_ref()?.to_string();
    let made = report.split_once("CONTRACTS_CALLS=")?.1.lines().next()?;
    Some(Found {
        // The same search, up to just before the failure.
        after: find(made.parse::<u64>().ok()? - 1).1,
        shrunk_after,
        calls: failure?.calls(),
    })
}

/// Its keys and weights are set by hand to suit the length: the map grows, and is seldom cleared.
fn by_model(fault: Fault, seed: u64, length: u32) -> Option<Found> {
    let start = Start {
        map: Rc::new(Map::new(Some(fault))),
        keys: length / 2,
        weights: [2 * length, length, 1],
    };
    by_model::search(start, length as usize, seed, TIME)
}

fn cell(found: &Option<Found>) -> String {
    found.as_ref().map_or("missed".into(), |it| {
        let (after, shrunk_after, calls) = (it.after, it.shrunk_after, it.calls);
        format!("{after:.1?}; {calls} calls by {shrunk_after:.1?}")
    })
}

fn faults(seed: u64) {
    println!("| Fault: found after; shrunk to | explorer | proptest, 500 calls | 20,000 calls |");
    let mut counts = [0; 3];
    for fault in FAULTS {
        let found = [
            by_contract(fault, seed),
            by_model(fault, seed, 500),
            by_model(fault, seed, 20_000),
        ];
        (counts.iter_mut().zip(&found)).for_each(|(n, it)| *n += u32::from(it.is_some()));
        println!("| {fault:?} | {} |", found.each_ref().map(cell).join(" | "));
    }
    println!("| found | {} | {} | {} |", counts[0], counts[1], counts[2]);
}

fn speed(seed: u64, size: u32) {
    let mut map = Map::new(None);
    for key in (0..size).map(|n| n * 7919 % size * 2) {
        map.insert(key, key);
    }
    let start = Start {
        map: Rc::new(map),
        keys: 2 * size,
        weights: [1, 1, 0],
    };
    let explorer = by_contract::steady_explorer(start.clone());
    let ours = tally::calls_a_second(|| explorer.seed(seed).calls(100_000).run());
    let theirs = tally::calls_a_second(|| {
        assert!(by_model::search(start, 5000, seed, TIME).is_none());
    });
    for (at, what) in ["without", "with"].iter().enumerate() {
        let (ours, theirs) = (ours[at], theirs[at]);
        println!(
            "calls a second at {size} entries, {what} building the start: \
             {ours:.0} against {theirs:.0}, {:.0} times",
            ours / theirs
        );
    }
}

/// Of the test, and of all else in its file that says what is right.
fn lines() {
    let count = |text: &str| text.lines().filter(|it| !it.trim().is_empty()).count();
    let between = |text: &str, from, to| {
        let after = &text[text.find(from).unwrap()..];
        count(&after[..after.find(to).unwrap()])
    };
    let files = [
        ("explorer", include_str!("by_contract.rs"), "#[derive("),
        ("proptest", include_str!("by_model.rs"), "fn walk("),
    ];
    for (name, text, oracle) in files {
        let test = between(text, "// The test.", "// The end of the test.") - 1;
        let checks = between(text, oracle, "// The test.");
        println!("{name}: {test} lines of test, {checks} of contracts or checker");
    }
}

fn main() {
    let seed = std::env::args().nth(1);
    let seed = seed.map_or(0, |it| it.parse().expect("the seed is a whole number"));
    // Neither may raise a false alarm: `speed` tests the other.
    by_contract::explorer(Map::new(None))
        .seed(seed)
        .calls(CALLS)
        .run();
    speed(seed, 10_000);
    speed(seed, 100_000);
    lines();
    std::panic::set_hook(Box::new(|_| {}));
    faults(seed);
}
