//! Times inserts at a given size with criterion, and prints each time over its group's first.

use crate::support::key;
use contracts_runtime::{Policy, clear_cache, with_cache};
use criterion::{BenchmarkId, Criterion, SamplingMode};
use std::time::{Duration, Instant};

pub struct Bench {
    criterion: Criterion,
    rows: Vec<Row>,
}

struct Row {
    group: &'static str,
    size: u64,
    variant: &'static str,
    nanoseconds: f64,
}

/// One way to insert into a tree of type `T`.
pub struct Variant<T> {
    pub name: &'static str,
    pub policy: Policy,
    /// Builds the tree quickly, before the timing starts.
    pub grow: fn(&mut T, u64),
    pub insert: fn(&mut T, u64),
}

impl Bench {
    pub fn new() -> Self {
        let criterion = (Criterion::default().sample_size(10).nresamples(1001))
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(700))
            .without_plots();
        Self {
            criterion: criterion.configure_from_args(),
            rows: Vec::new(),
        }
    }

    /// Times `run`, which does the given number of operations and returns how long they took.
    pub fn time(
        &mut self,
        (group, variant): (&'static str, &'static str),
        size: u64,
        mut run: impl FnMut(u64) -> Duration,
    ) {
        let (mut time, mut count) = (Duration::ZERO, 0);
        let mut benchmarks = self.criterion.benchmark_group(group);
        benchmarks.sampling_mode(SamplingMode::Flat);
        benchmarks.bench_function(BenchmarkId::new(variant, size), |bencher| {
            bencher.iter_custom(|operations| {
                let took = run(operations);
                (time, count) = (time + took, count + operations);
                took
            });
        });
        benchmarks.finish();
        if count > 0 {
            let nanoseconds = time.as_secs_f64() * 1e9 / count as f64;
            self.rows.push(Row {
                group,
                size,
                variant,
                nanoseconds,
            });
        }
    }

    /// Times inserts of new random keys while a tree grows from three quarters of `size` to five
    /// quarters, over and over. Every variant is timed the same way, even one that could never
    /// build the tree under its own checks.
    pub fn inserts<T: Default>(&mut self, group: &'static str, size: u64, variant: &Variant<T>) {
        let (from, to) = (size * 3 / 4, size * 5 / 4);
        let (mut tree, mut next) = (None, to);
        let start_again = || {
            clear_cache();
            let mut tree = T::default();
            (0..from - 1).for_each(|n| (variant.grow)(&mut tree, key(n)));
            (variant.insert)(&mut tree, key(from - 1));
            tree
        };
        let run = |mut inserts: u64| {
            let mut took = Duration::ZERO;
            while inserts > 0 {
                if next == to {
                    (tree, next) = (None, from);
                }
                let tree = tree.get_or_insert_with(start_again);
                let batch = inserts.min(to - next);
                let start = Instant::now();
                (next..next + batch).for_each(|n| (variant.insert)(tree, key(n)));
                took += start.elapsed();
                (next, inserts) = (next + batch, inserts - batch);
            }
            took
        };
        with_cache(variant.policy, || {
            self.time((group, variant.name), size, run)
        });
    }

    pub fn print_ratios(&self) {
        for rows in self
            .rows
            .chunk_by(|a, b| (a.group, a.size) == (b.group, b.size))
        {
            let first = &rows[0];
            println!(
                "\n{}, {} keys: {} takes {:.0} ns",
                first.group, first.size, first.variant, first.nanoseconds
            );
            for row in &rows[1..] {
                println!(
                    "  {:<24}{:>10.2}x",
                    row.variant,
                    row.nanoseconds / first.nanoseconds
                );
            }
        }
    }
}
