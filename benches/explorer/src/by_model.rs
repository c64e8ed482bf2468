//! The same map under proptest-state-machine, with a `BTreeMap` as its model.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use crate::map::{MAX_ENTRIES, MIN_ENTRIES, Map, Node};
use crate::{Found, Start, tally};

// Its traits have no `self` to carry this.
thread_local!(static START: RefCell<Option<Start>> = const { RefCell::new(None) });

fn start() -> Start {
    START.with_borrow(|it| it.clone().unwrap())
}

/// Checks the shape, as the contracts do, lists the entries and gives the height.
fn walk(node: &Node, entries: &mut Vec<(u32, u32)>) -> usize {
    assert!(node.entries.len() <= MAX_ENTRIES);
    if node.children.is_empty() {
        entries.extend(&node.entries);
        return 0;
    }
    assert!(!node.entries.is_empty() && node.children.len() == node.entries.len() + 1);
    let mut height = None;
    for (at, child) in node.children.iter().enumerate() {
        let below = walk(child, entries);
        assert!(child.entries.len() >= MIN_ENTRIES && *height.get_or_insert(below) == below);
        entries.extend(node.entries.get(at));
    }
    height.unwrap() + 1
}

// The test.
#[derive(Clone, Debug)]
enum Step {
    Insert(u32, u32),
    Remove(u32),
    Clear,
}

#[derive(Clone, Debug)]
struct Model {
    entries: BTreeMap<u32, u32>,
    result: Option<u32>,
}

impl ReferenceStateMachine for Model {
    type State = Model;
    type Transition = Step;

    fn init_state() -> BoxedStrategy<Model> {
        let (entries, result) = (start().entries().collect(), None);
        Just(Model { entries, result }).boxed()
    }

    fn transitions(_: &Model) -> BoxedStrategy<Step> {
        let Start { keys, weights, .. } = start();
        prop_oneof![
            weights[0] => (0..keys, any::<u32>()).prop_map(|it| Step::Insert(it.0, it.1)),
            weights[1] => (0..keys).prop_map(Step::Remove),
            weights[2] => Just(Step::Clear),
        ]
        .boxed()
    }

    fn apply(mut model: Model, step: &Step) -> Model {
        match *step {
            Step::Insert(key, value) => model.result = model.entries.insert(key, value),
            Step::Remove(key) => model.result = model.entries.remove(&key),
            Step::Clear => model.entries.clear(),
        }
        model
    }
}

impl StateMachineTest for Model {
    type SystemUnderTest = Map;
    type Reference = Model;

    fn init_test(_: &Model) -> Map {
        tally::apart(|| start().map())
    }

    fn apply(mut map: Map, model: &Model, step: Step) -> Map {
        match step {
            Step::Insert(key, value) => assert_eq!(map.insert(key, value), model.result),
            Step::Remove(key) => assert_eq!(map.remove(key), model.result),
            Step::Clear => map.clear(),
        }
        tally::call(map)
    }

    fn check_invariants(map: &Map, model: &Model) {
        let mut entries = Vec::with_capacity(map.len);
        walk(&map.root, &mut entries);
        assert_eq!(map.len, model.entries.len());
        assert!(entries.iter().map(|it| (&it.0, &it.1)).eq(&model.entries));
    }
}
// The end of the test.

/// Makes runs of up to `length` calls for `time`, and shrinks a failing one for as long again.
pub fn search(start: Start, length: usize, seed: u64, time: Duration) -> Option<Found> {
    START.set(Some(start));
    let config = ProptestConfig {
        cases: 1,
        failure_persistence: None,
        max_shrink_iters: u32::MAX - 1,
        max_shrink_time: time.as_millis() as u32,
        ..ProptestConfig::default()
    };
    let strategy = Model::sequential_strategy(1..=length);
    let (began, found_after) = (Instant::now(), Cell::new(None));
    for case in (0..).take_while(|_| began.elapsed() < time) {
        let mut runner = TestRunner::new(ProptestConfig {
            rng_seed: RngSeed::Fixed(seed << 32 | case),
            ..config.clone()
        });
        let outcome = runner.run(&strategy, |(model, steps, seen)| {
            let run = || Model::test_sequential(config.clone(), model, steps, seen);
            catch_unwind(AssertUnwindSafe(run)).map_err(|_| {
                found_after.set(found_after.get().or(Some(began.elapsed())));
                TestCaseError::fail("")
            })
        });
        if let Err(TestError::Fail(_, (_, steps, _))) = outcome {
            return Some(Found {
                after: found_after.get()?,
                shrunk_after: began.elapsed(),
                calls: steps.len(),
            });
        }
    }
    None
}
