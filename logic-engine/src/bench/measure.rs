//! Runs a plan.
//!
//! The setups of one input take turns, round after round, with the baseline between them, and the
//! fastest run of each counts. So a busy spell on the machine cannot fall on one of them alone.

use std::io;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use indicatif::{ProgressBar, ProgressStyle};

use super::plan::{Effort, Group, Plan};
use super::program::DRIVER;
use super::results::{Results, Row, Work};
use super::setup::Setup;
use super::{note, swipl};
use crate::api::Engine;
use crate::error::Error;
use crate::machine::Machine;
use crate::term::Cell;

/// The baseline runs again after this many other setups.
const SETUPS_PER_BASELINE: usize = 16;
/// Enough to call all of a program.
const WARM_UP_ELEMENTS: usize = 100;

pub(super) fn measure(plan: &Plan, new_engine: &dyn Fn() -> Engine) -> Result<Results, String> {
    let progress = Progress::new(plan);
    let mut rows = Vec::new();
    for group in &plan.groups {
        progress.begin(group);
        let measured = measure_group(plan, group, new_engine(), &progress);
        rows.extend(measured.map_err(|error| {
            progress.0.finish_and_clear();
            format!(
                "{} with {} elements: {error}",
                group.program.name, group.elements
            )
        })?);
    }
    progress.0.finish_and_clear();
    Ok(Results::new(rows))
}

fn measure_group(
    plan: &Plan,
    group: &Group,
    mut engine: Engine,
    progress: &Progress,
) -> Result<Vec<Row>, Error> {
    engine.consult_str(&[group.program.source, DRIVER].concat())?;
    let trial = |setup| Trial::new(setup, plan.effort(group, setup));
    let mut trials: Vec<Trial> = group.setups.iter().copied().map(trial).collect();
    let mut baseline = trial(Setup::Unchecked);

    let goal = build_goal(&mut engine.machine, group.elements)?;
    let warm_up = build_goal(&mut engine.machine, WARM_UP_ELEMENTS)?;
    let (mut first_call, mut second_call) = (Duration::MAX, Duration::MAX);
    while trials.iter().any(Trial::wants_more) {
        let unfinished = trials.iter_mut().filter(|trial| trial.wants_more());
        for (index, trial) in unfinished.enumerate() {
            if index % SETUPS_PER_BASELINE == 0 {
                baseline.run_round(&mut engine, goal)?;
            }
            // Each change of setup ends the proofs. Making them is timed apart.
            if trial.setup == Setup::Proved {
                start_afresh(&mut engine, trial.setup);
                let mut call = || engine.machine.scoped(|machine| run_once(machine, warm_up));
                first_call = first_call.min(call()?.0);
                second_call = second_call.min(call()?.0);
            }
            if trial.setup != Setup::Swipl {
                trial.run_round(&mut engine, goal)?;
            } else if let Err(error) = trial.run_swipl_round(group) {
                let warning = format!(
                    "warning: swipl is left out for {}: {error}",
                    group.program.name
                );
                progress.0.suspend(|| note(&warning));
            }
            progress.0.inc(u64::from(!trial.wants_more()));
        }
    }

    let row = |trial: &Trial| Row {
        program: group.program,
        elements: group.elements,
        is_scale: group.is_scale,
        setup: trial.setup,
        time: trial.best,
        overhead: trial.best.div_duration_f64(baseline.best),
        work: trial.work,
        analysis: (trial.setup == Setup::Proved).then(|| first_call.saturating_sub(second_call)),
    };
    let all = [&baseline].into_iter().chain(&trials);
    Ok(all.filter(|trial| !trial.has_failed).map(row).collect())
}

/// `build(Keys, _)`, with the keys already made.
fn build_goal(machine: &mut Machine, elements: usize) -> Result<Cell, Error> {
    let (keys, structure) = (machine.heap.var(), machine.heap.var());
    let make_keys = machine.compound("keys", &[Cell::index(elements), keys]);
    succeed(machine, make_keys)?;
    Ok(machine.compound("build", &[keys, structure]))
}

fn succeed(machine: &mut Machine, goal: Cell) -> Result<(), Error> {
    let outcome = machine.once(goal);
    let succeeded = outcome.map_err(|exception| Error::from_exception(machine, exception))?;
    assert!(succeeded, "the benchmarks succeed on any number of keys");
    Ok(())
}

/// The runs of one setup on one input.
struct Trial {
    setup: Setup,
    effort: Effort,
    rounds: usize,
    spent: Duration,
    best: Duration,
    work: Option<Work>,
    has_failed: bool,
}

impl Trial {
    fn new(setup: Setup, effort: Effort) -> Self {
        Self {
            setup,
            effort,
            rounds: 0,
            spent: Duration::ZERO,
            best: Duration::MAX,
            work: None,
            has_failed: false,
        }
    }

    fn wants_more(&self) -> bool {
        let Effort {
            min_rounds,
            max_rounds,
            budget,
            ..
        } = self.effort;
        !self.has_failed
            && (self.rounds < min_rounds || self.rounds < max_rounds && self.spent < budget)
    }

    fn run_swipl_round(&mut self, group: &Group) -> io::Result<()> {
        let start = Instant::now();
        let time = swipl::time(group.program, group.elements, self.effort.slice);
        self.has_failed = time.is_err();
        self.best = self.best.min(time?);
        self.spent += start.elapsed();
        self.rounds += 1;
        Ok(())
    }

    fn run_round(&mut self, engine: &mut Engine, goal: Cell) -> Result<(), Error> {
        let start = Instant::now();
        loop {
            start_afresh(engine, self.setup);
            let calls_before = engine.machine.steps();
            let (time, peak_bytes) = engine.machine.scoped(|machine| run_once(machine, goal))?;
            self.best = self.best.min(time);
            self.spent += time;
            self.work.get_or_insert(Work {
                stats: engine.stats(),
                calls: engine.machine.steps() - calls_before,
                peak_bytes,
            });
            if start.elapsed() >= self.effort.slice {
                self.rounds += 1;
                return Ok(());
            }
        }
    }
}

/// Takes on a setup with an empty cache.
fn start_afresh(engine: &mut Engine, setup: Setup) {
    let mut settings = engine.settings();
    let audit = settings.cache.audit;
    settings.checks = setup != Setup::Unchecked;
    settings.prove = Some(setup == Setup::Proved);
    // Only a change of cache empties it.
    for cache in [Setup::Uncached.cache(), setup.cache()] {
        settings.cache = cache;
        settings.cache.audit = audit;
        engine.configure(settings);
    }
    engine.reset_stats();
}

/// The time and the peak of memory.
fn run_once(machine: &mut Machine, goal: Cell) -> Result<(Duration, usize), Error> {
    let bytes_before = machine.memory_used();
    machine.meter.peak_memory = bytes_before;
    let processor = ThreadTime::try_now();
    let start = Instant::now();
    succeed(machine, goal)?;
    let elapsed = start.elapsed();
    // The wall clock is the cheaper to read, but it runs on while another process has the core.
    let time = match processor.and_then(|start| start.try_elapsed()) {
        Ok(busy) if busy > Duration::ZERO && cfg!(unix) => busy.min(elapsed),
        _ => elapsed,
    };
    let peak_bytes = machine.meter.peak_memory.max(machine.memory_used()) - bytes_before;
    Ok((time.max(Duration::from_nanos(1)), peak_bytes))
}

/// A bar on a terminal, and a line for each input elsewhere.
struct Progress(ProgressBar);

impl Progress {
    fn new(plan: &Plan) -> Self {
        let setups = plan.groups.iter().map(|group| group.setups.len() as u64);
        let style = ProgressStyle::with_template("{msg:26} {wide_bar} {pos}/{len} {elapsed:>4}");
        Self(ProgressBar::new(setups.sum()).with_style(style.expect("the template is well formed")))
    }

    fn begin(&self, group: &Group) {
        let label = format!("{}, {} elements", group.program.name, group.elements);
        if self.0.is_hidden() {
            let percent = 100 * self.0.position() / self.0.length().unwrap_or(0).max(1);
            note(&format!(
                "[{percent:3}%, {:3} s] {label}",
                self.0.elapsed().as_secs()
            ));
        }
        self.0.set_message(label);
    }
}
