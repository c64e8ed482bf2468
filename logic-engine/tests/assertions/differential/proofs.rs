//! Random programs, run with proofs, without them, and with each proof audited.

use std::collections::BTreeMap;

use contracts_runtime::Policy;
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
