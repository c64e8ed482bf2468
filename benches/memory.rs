//! Peak heap memory of checked structures, over that of the same without contracts.
//!
//! `cargo bench --bench memory`

#[path = "collections/memory.rs"]
mod collections;
mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use support::{boxed, key, memoized, rc, tracked};

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call is passed on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        // SAFETY: the caller's promises are the ones that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

type Change<T> = fn(&mut T, u64);

/// Builds a map of `size` keys, then runs each of `stages` of so many insert and remove steps.
/// Returns the peak bytes up to the end of the building, and within each stage.
fn peaks<T: Default>(size: u64, stages: &[u64], insert: Change<T>, remove: Change<T>) -> Vec<f64> {
    // A new thread has no cache yet, so all of it is counted.
    let run = || {
        let mut peaks = Vec::with_capacity(stages.len() + 1);
        let before = IN_USE.load(Relaxed);
        PEAK.store(before, Relaxed);
        let mut take_peak = || peaks.push((PEAK.swap(before, Relaxed) - before) as f64);
        let (mut tree, mut oldest) = (T::default(), 0);
        (0..size).for_each(|n| insert(&mut tree, key(n)));
        take_peak();
        for steps in stages {
            for _ in 0..steps / 2 {
                insert(&mut tree, key(oldest + size));
                remove(&mut tree, key(oldest));
                oldest += 1;
            }
            take_peak();
        }
        peaks
    };
    thread::scope(|scope| scope.spawn(run).join().expect("no contract is violated"))
}

fn print_ratios(size: u64, stages: &[u64]) {
    let row = |name: &str, checked: Vec<f64>, baseline: f64| {
        let ratios: Vec<_> = checked
            .iter()
            .map(|peak| format!("{:.2}x", peak / baseline))
            .collect();
        println!("  {name:<22}{}", ratios.join("  "));
    };
    macro_rules! persistent {
        ($stages:expr, $insert:path, $remove:path) => {
            peaks(
                size,
                $stages,
                |tree, key| *tree = $insert(tree, key),
                |tree, key| *tree = $remove(tree, key),
            )
        };
    }
    let baseline = persistent!(&[], rc::insert, rc::remove)[0];
    row(
        "Rc, outer call",
        persistent!(
            stages,
            rc::insert_checked_outside,
            rc::remove_checked_outside
        ),
        baseline,
    );
    row(
        "Rc, every call",
        persistent!(
            stages,
            rc::insert_checked_throughout,
            rc::remove_checked_throughout
        ),
        baseline,
    );
    row(
        "Rc<Memoized> over Rc",
        persistent!(
            stages,
            memoized::insert_checked_outside,
            memoized::remove_checked_outside
        ),
        baseline,
    );
    let baseline = peaks(size, &[], boxed::insert, boxed::remove)[0];
    row(
        "Tracked over Box",
        peaks(
            size,
            stages,
            tracked::insert_checked_outside,
            tracked::remove_checked_outside,
        ),
        baseline,
    );
}

fn main() {
    // `cargo test --benches` runs this too, without the flag and without optimization.
    if !std::env::args().any(|argument| argument == "--bench") {
        collections::print_ratios(100, &[100]);
        collections::print_nested(100);
        return print_ratios(100, &[100]);
    }
    for size in [1_000, 10_000, 100_000, 1_000_000] {
        println!("Building a map of {size} keys");
        print_ratios(size, &[]);
    }
    println!(
        "10000 keys: building, then each of five stages of two million insert and remove steps"
    );
    print_ratios(10_000, &[2_000_000; 5]);
    println!("Tracked collections of 10000 elements: each of five stages of two million steps");
    collections::print_ratios(10_000, &[2_000_000; 5]);
    println!("A tree of a million vectors, each filled by one push");
    collections::print_nested(1_000_000);
}
