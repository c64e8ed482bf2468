use contracts_runtime::{Kind, Policy};
use logic_engine::{Engine, Error, OnViolation};

macro_rules! source {
    ($name:literal) => {
        include_str!(concat!("../../src/bench/programs/", $name, ".pl"))
    };
}

struct Benchmark {
    name: &'static str,
    source: &'static str,
    /// The right text and the wrong one.
    bug: (&'static str, &'static str),
    /// The assertion that must catch it first.
    caught_by: (Kind, &'static str),
}

const BENCHMARKS: [Benchmark; 7] = [
    Benchmark {
        name: "amqueue",
        source: source!("amqueue"),
        bug: (
            "reverse_onto(Keys, [Key|Tail], All)",
            "reverse_onto(Keys, [Key|Key], All)",
        ),
        caught_by: (Kind::Calls, "reverse_onto/3"),
    },
    Benchmark {
        name: "set",
        source: source!("set"),
        bug: ("[Key, First|Rest]", "[Key, [First]|Rest]"),
        caught_by: (Kind::Success, "place/5"),
    },
    Benchmark {
        name: "avl",
        source: source!("avl"),
        bug: (
            "node(even, A, X, Inner), Z, D)",
            "node(level, A, X, Inner), Z, D)",
        ),
        caught_by: (Kind::Success, "rotate_left/4"),
    },
    Benchmark {
        name: "heap",
        source: source!("heap"),
        bug: ("sift(R0, Position, Key, R).", "sift(R0, Position, Key, _)."),
        caught_by: (Kind::Success, "branch/7"),
    },
    Benchmark {
        name: "btree",
        source: source!("btree"),
        bug: ("Key-page(Child, Upper)", "Key-page(Child, [_-nil|Upper])"),
        caught_by: (Kind::Success, "settle/4"),
    },
    Benchmark {
        name: "rbtree",
        source: source!("rbtree"),
        bug: (
            "red(black(A, X, B), Y, black(C1, W, C2))",
            "red(black(A, X, B), Y, red(C1, W, C2))",
        ),
        caught_by: (Kind::Success, "balance_rr/6"),
    },
    Benchmark {
        name: "tree",
        source: source!("tree"),
        bug: ("T = node(L, X, R1)", "T = node(L, X, _)"),
        caught_by: (Kind::Success, "insert/3"),
    },
];

const POLICIES: [Policy; 4] = [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None];

fn engine_with(source: &str, policy: Policy) -> Engine {
    let mut engine = Engine::new();
    let mut settings = engine.settings();
    settings.checks = true;
    settings.on_violation = OnViolation::Throw;
    settings.cache.policy = policy;
    engine.configure(settings);
    // Some of the bugs leave a singleton variable.
    engine.capture_warnings();
    let program = [source, source!("driver"), include_str!("inspect.pl")].concat();
    engine
        .consult_str(&program)
        .unwrap_or_else(|error| panic!("{error}"));
    engine
}

#[test]
fn each_builds_the_right_structure_and_leaves_no_choice_point() {
    for Benchmark { name, source, .. } in BENCHMARKS {
        let mut engine = engine_with(source, Policy::Adaptive);
        for input in ["empty", "random", "rising", "falling", "repeated"] {
            let goal = format!("input({input}, Keys), build(Keys, S), holds({name}, S, Keys)");
            assert!(engine.once(&goal).unwrap().is_some(), "{goal}");
        }
        // A choice point would slow the baseline, and so flatter the checks.
        let mut solutions = engine.query("main(100)").unwrap();
        assert!(
            solutions.next().unwrap().is_ok() && !solutions.may_have_more(),
            "{name}"
        );
    }
}

#[test]
fn a_planted_bug_is_caught_where_it_is_made_under_every_policy() {
    for Benchmark {
        name,
        source,
        bug,
        caught_by,
    } in BENCHMARKS
    {
        assert_eq!(source.matches(bug.0).count(), 1, "{name}");
        for policy in POLICIES {
            match engine_with(&source.replace(bug.0, bug.1), policy).once("main(200)") {
                Err(Error::Violation(violation)) => {
                    assert_eq!(
                        (violation.kind, &*violation.function),
                        caught_by,
                        "{name}, {policy}"
                    );
                }
                other => panic!("{name} under {policy} gave {other:?}"),
            }
        }
    }
}

#[test]
fn the_default_cache_makes_the_work_of_checking_follow_that_of_the_program() {
    for Benchmark { name, source, .. } in BENCHMARKS {
        let nodes_per_call = |elements: usize| {
            let mut engine = engine_with(source, Policy::Adaptive);
            let mut settings = engine.settings();
            settings.prove = Some(false);
            engine.configure(settings);
            engine.set_gc_threshold(Some(20_000));
            let goal = format!(
                "keys({elements}, _Keys), statistics(inferences, _Before), build(_Keys, _),
                 statistics(inferences, _After), Calls is _After - _Before"
            );
            let calls = engine.once(&goal).unwrap().unwrap()["Calls"].to_string();
            engine.stats().nodes_visited as f64 / calls.parse::<f64>().unwrap()
        };
        let (small, large) = (nodes_per_call(40), nodes_per_call(400));
        assert!(
            small > 0.0 && large < 1.5 * small,
            "{name}: {small}, then {large}"
        );
    }
}

#[test]
fn with_proofs_no_benchmark_visits_a_node() {
    for Benchmark { name, source, .. } in BENCHMARKS {
        let mut engine = engine_with(source, Policy::Adaptive);
        let mut settings = engine.settings();
        settings.cache.audit = false;
        engine.configure(settings);
        engine
            .once("keys(200, _Keys), build(_Keys, _)")
            .unwrap()
            .unwrap();
        assert_eq!(engine.stats().nodes_visited, 0, "{name}");
    }
}
