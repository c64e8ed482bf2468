//! Times an operation with criterion, and its baseline before each sample, so that both meet
//! the same weather on a shared machine. The ratios are printed at the end.

use crate::support::key;
use contracts_runtime::clear_cache;
use criterion::{BenchmarkId, Criterion, SamplingMode};
use std::time::{Duration, Instant};

/// Does so many operations, and returns how long they took.
pub type Timed<'a> = &'a mut dyn FnMut(u64) -> Duration;

pub struct Bench {
    criterion: Criterion,
    rows: Vec<String>,
}

#[derive(Default)]
struct Total {
    time: Duration,
    operations: u64,
}

/// A sample lasts this long. Criterion's own choice would count the building of the tree.
const SAMPLE: Duration = Duration::from_millis(100);

impl Total {
    /// Adds a sample, and returns its time for one operation in seconds.
    fn sample(&mut self, run: Timed<'_>) -> f64 {
        let (mut time, mut operations) = (Duration::ZERO, 0);
        while time < SAMPLE {
            let batch = 1 + operations / 8;
            time += run(batch);
            operations += batch;
        }
        self.time += time;
        self.operations += operations;
        time.as_secs_f64() / operations as f64
    }

    fn nanoseconds(&self) -> f64 {
        self.time.as_secs_f64() * 1e9 / self.operations as f64
    }
}

impl Bench {
    pub fn new() -> Self {
        let criterion = (Criterion::default().sample_size(10).nresamples(1001))
            .warm_up_time(Duration::from_millis(1))
            .measurement_time(Duration::from_secs(60))
            .without_plots();
        Self {
            criterion: criterion.configure_from_args(),
            rows: Vec::new(),
        }
    }

    pub fn compare(
        &mut self,
        (group, variant, size): (&str, &str, u64),
        baseline: Timed<'_>,
        run: Timed<'_>,
    ) {
        let (mut own, mut base) = (Total::default(), Total::default());
        let mut benchmarks = self.criterion.benchmark_group(group);
        benchmarks.sampling_mode(SamplingMode::Flat);
        benchmarks.bench_function(BenchmarkId::new(variant, size), |bencher| {
            bencher.iter_custom(|operations| {
                base.sample(baseline);
                Duration::from_secs_f64(own.sample(run) * operations as f64)
            });
        });
        benchmarks.finish();
        clear_cache();
        if own.operations > 0 {
            let (base, ratio) = (base.nanoseconds(), own.nanoseconds() / base.nanoseconds());
            (self.rows).push(format!(
                "{group:<17}{size:>9}  {variant:<17}{base:>9.0} ns{ratio:>10.2}x"
            ));
        }
    }

    pub fn print_ratios(&self) {
        println!(
            "{:<17}{:>9}  {:<17}{:>12}{:>11}",
            "", "keys", "", "baseline", "ratio"
        );
        self.rows.iter().for_each(|row| println!("{row}"));
    }
}

/// Inserts of random keys while a tree grows from `size` keys by half, over and over with new keys.
///
/// `grow` builds the first `size` untimed, so that every `insert` is timed the same way, even one
/// that could never build the tree under its own checks.
pub fn inserts<T: Default>(
    size: u64,
    grow: fn(&mut T, u64),
    insert: fn(&mut T, u64),
) -> impl FnMut(u64) -> Duration {
    let (mut tree, mut next, mut end) = (T::default(), 0, 0);
    move |mut operations| {
        let mut time = Duration::ZERO;
        while operations > 0 {
            if next == end {
                tree = T::default();
                (end..end + size - 1).for_each(|n| grow(&mut tree, key(n)));
                // The first check of a tree walks all of it.
                insert(&mut tree, key(end + size - 1));
                (next, end) = (end + size, end + size + size / 2);
            }
            let batch = operations.min(end - next);
            let start = Instant::now();
            (next..next + batch).for_each(|n| insert(&mut tree, key(n)));
            time += start.elapsed();
            (next, operations) = (next + batch, operations - batch);
        }
        time
    }
}
