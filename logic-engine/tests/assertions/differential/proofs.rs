//! Random programs, run with proofs, without them, and with each proof audited.

use std::collections::BTreeMap;

use contracts_runtime::Policy;
use fastrand::Rng;
use logic_engine::{Capture, Engine, OnViolation};

use super::program::Program;
use super::types::pick;
use super::{Running, setting};
use crate::{change, engine};

const GOALS_PER_PROGRAM: u64 = 25;
/// An audit follows every path through a shared term, and each new structure can double those.
const MOST_AUDITED_STRUCTURES: u64 = 20;

/// Writes the first few solutions, and what is thrown.
const DRIVER: &str = "
    drive(Goal, Between) :-
        flag(solutions, _, 0),
        catch(( Goal, show(Goal), Between, flag(solutions, N, N + 1), N >= 3 -> true ; true ),
              Ball,
              show(Ball)).
    show(Term) :- write_term(Term, [quoted(true), max_depth(10)]), nl.
";

struct Subject {
    engine: Engine,
    output: Capture,
    warnings: Capture,
}

impl Subject {
    fn new(program: &str, on_violation: OnViolation, prove: bool, audit: bool) -> Self {
        let mut engine = engine(Policy::Adaptive);
        let (output, warnings) = (engine.capture_output(), engine.capture_warnings());
        change(&mut engine, |it| {
            (it.on_violation, it.prove, it.cache.audit) = (on_violation, Some(prove), audit)
        });
        engine.set_step_limit(Some(300));
        let loaded = engine.consult_str(&[program, DRIVER].concat());
        loaded.unwrap_or_else(|error| panic!("{error}\n{program}"));
        warnings.take();
        Self {
            engine,
            output,
            warnings,
        }
    }

    /// All that can be seen of a goal's run, but for the numbers of variables.
    fn run(&mut self, goal: &str) -> String {
        change(&mut self.engine, |it| it.checks = true);
        let outcome = self.engine.once(goal).err().map(|error| error.to_string());
        let seen = [
            self.output.take(),
            self.warnings.take(),
            outcome.unwrap_or_default(),
        ]
        .concat();
        let parts = seen
            .split('_')
            .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()));
        parts.collect::<Vec<_>>().join("_")
    }
}

#[test]
fn proofs_change_no_verdict_and_no_report() {
    let programs = setting("CONTRACTS_TEST_OPERATIONS", 1_500).div_ceil(GOALS_PER_PROGRAM);
    let first_seed = setting("CONTRACTS_TEST_SEED", 1);
    let mut counts = BTreeMap::<&str, u64>::new();
    for seed in (0..programs).map(|n| first_seed.wrapping_add(n)) {
        let (_running, mut program) = (Running(seed), Program::new(seed));
        let on_violation = pick(
            &mut program.rng,
            &[OnViolation::Throw, OnViolation::Throw, OnViolation::Warn],
        );
        let mut subjects = [(false, false), (true, false), (true, true)]
            .map(|(prove, audit)| Subject::new(&program.text, on_violation, prove, audit));
        let mut count = |name, amount: u64| *counts.entry(name).or_default() += amount;
        count(
            "literals proved",
            subjects[1].engine.proved_literals() as u64,
        );
        for _ in 0..GOALS_PER_PROGRAM {
            let (goal, between) = program.goal();
            let goal = format!("drive(({goal}), ({between}))");
            let plain = subjects[0].run(&goal);
            let audits = subjects[0].engine.stats().misses <= MOST_AUDITED_STRUCTURES;
            change(&mut subjects[2].engine, |it| it.cache.audit = audits);
            let [proved, audited] = [1, 2].map(|index| subjects[index].run(&goal));
            assert_eq!(
                proved, plain,
                "{goal} under {on_violation:?} in\n{}",
                program.text
            );
            assert_eq!(
                audited, plain,
                "audited, {goal} under {on_violation:?} in\n{}",
                program.text
            );

            count("goals", 1);
            count("goals audited", audits.into());
            for kind in [
                "calls violation",
                "success violation",
                "comp violation",
                "compat violation",
            ] {
                count(kind, plain.contains(kind).into());
            }
            count(
                "clean goals",
                (plain.starts_with('p') && !plain.contains("violation")).into(),
            );
            let [without, with, _] = subjects.each_mut().map(|it| {
                let nodes = it.engine.stats().nodes_visited;
                it.engine.reset_stats();
                nodes
            });
            count("nodes without proofs", without);
            count("nodes with proofs", with);
            count("goals that proofs spared a node", (with < without).into());
        }
    }
    println!("{counts:#?}");
    for name in [
        "calls violation",
        "success violation",
        "clean goals",
        "goals that proofs spared a node",
        "literals proved",
        "goals audited",
    ] {
        assert!(counts[name] > programs / 2, "{counts:?}");
    }
}

/// A red-black tree whose root may be red, and that now and then breaks the colour rule.
fn tree(rng: &mut Rng, depth: usize, may_be_red: bool) -> String {
    if depth == 0 || rng.u8(..5) == 0 {
        return "nil".to_owned();
    }
    let is_red = may_be_red && rng.bool() || rng.u8(..50) == 0;
    let [left, right] = [(); 2].map(|()| tree(rng, depth - 1, !is_red));
    let colour = if is_red { "red" } else { "black" };
    format!("t({colour}, {left}, {}, {right})", rng.u8(..9))
}

/// Its proof needs all that cuts rule out, so a small change leaves a program that is nearly proved.
#[test]
fn proofs_hide_no_fault_in_red_black_insertion() {
    const CHANGES: &[(&str, &[&str])] = &[
        ("(red,", &["(black,", "(_,"]),
        ("(black,", &["(red,", "(_,"]),
        (
            "!, ",
            &["", "X > 3, !, ", "T = t(_, _, _, nil), !, ", "A = nil, !, "],
        ),
        ("A", &["B", "nil", "D"]),
        ("X", &["Y", "3"]),
        (" L,", &[" R,", " nil,"]),
        ("Colour", &["red", "black"]),
        (" rb_tree(", &[" black_tree(", " nearly_rb_tree("]),
        (" black_tree(", &[" rb_tree("]),
        (
            "D, T) :- !",
            &["D, t(red, _, 3, _)) :- T = _, !", "D, f(T)) :- !"],
        ),
    ];
    const RESULTS: &[&str] = &[
        "_",
        "_",
        "t(_, _, _, _)",
        "t(black, _, _, _)",
        "t(_, _, K, K)",
        "t(_, S, _, S)",
    ];
    let source = include_str!("../../../src/bench/programs/okasaki.pl");
    let programs = setting("CONTRACTS_TEST_OPERATIONS", 1_000).div_ceil(GOALS_PER_PROGRAM);
    let (first_seed, mut violations) = (setting("CONTRACTS_TEST_SEED", 1), 0);
    for seed in (0..programs).map(|n| first_seed.wrapping_add(n)) {
        let (_running, mut rng) = (Running(seed), Rng::with_seed(seed));
        let (old, new) = pick(&mut rng, CHANGES);
        let mut places: Vec<_> = source.match_indices(old).map(|it| it.0).collect();
        // The regtypes must stay regular.
        places.retain(|&at| old.ends_with("tree(") || at > source.find("empty(").unwrap());
        places.retain(|&at| !source[..at].ends_with("(T) :-"));
        let (at, mut text) = (pick(&mut rng, &places), source.to_owned());
        text.replace_range(at..at + old.len(), pick(&mut rng, new));
        text += "go(T0, Key, T) :- add(T0, Key, t(C, L, X, R)), T = t(C, L, X, R).";
        let mut subjects =
            [false, true].map(|prove| Subject::new(&text, OnViolation::Throw, prove, false));
        for _ in 0..GOALS_PER_PROGRAM {
            let (name, result) = (
                pick(&mut rng, &["insert", "add", "go"]),
                pick(&mut rng, RESULTS),
            );
            let tree = tree(&mut rng, 3, name != "insert");
            let goal = format!("drive({name}({tree}, {}, {result}), true)", rng.u8(..9));
            let [plain, proved] = subjects.each_mut().map(|it| it.run(&goal));
            assert_eq!(proved, plain, "{goal} in\n{text}");
            violations += u64::from(plain.contains("success violation"));
        }
    }
    assert!(violations > programs / 2, "{violations}");
}
