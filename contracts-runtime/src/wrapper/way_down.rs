//! Finds which of a measure's calls leads to its failure, for a node that a report cannot show.

use core::cell::Cell;
use core::ptr;
use core::sync::atomic::Ordering::Relaxed;

use crate::cache::current;
use crate::contract::explain::Measure;

/// The calls that one run of a measure's body has made itself, up to the first that failed.
#[derive(Clone, Copy)]
struct Count {
    measure: &'static Measure,
    depth: Option<usize>,
    calls: usize,
    has_failed: bool,
}

std::thread_local!(static COUNT: Cell<Option<Count>> = const { Cell::new(None) });

/// Runs the body, and tells which of its calls of the measure was the first to fail, counted from 1.
pub(super) fn first_failing_call<V>(
    measure: &'static Measure,
    body: impl FnOnce() -> V,
) -> Option<usize> {
    struct Counting(&'static Measure, Option<Count>);

    impl Drop for Counting {
        fn drop(&mut self) {
            self.0.counters.fetch_sub(1, Relaxed);
            COUNT.set(self.1);
        }
    }

    current::deeper(|| {
        let count = Count {
            measure,
            depth: current::depth(),
            calls: 0,
            has_failed: false,
        };
        measure.counters.fetch_add(1, Relaxed);
        let _counting = Counting(measure, COUNT.replace(Some(count)));
        body();
        COUNT.get().filter(|it| it.has_failed).map(|it| it.calls)
    })
}

/// Called after each call of the measure, while any thread is counting them.
#[cold]
pub(super) fn count_call(measure: &Measure, has_failed: bool) {
    let is_counted = |it: &Count| ptr::eq(it.measure, measure) && it.depth == current::depth();
    if let Some(count) = COUNT.get().filter(|it| is_counted(it) && !it.has_failed) {
        let calls = count.calls + 1;
        COUNT.set(Some(Count {
            calls,
            has_failed,
            ..count
        }));
    }
}
