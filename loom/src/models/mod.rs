//! Small programs of two or three threads.

mod collections;
mod memo;
mod task_records;
mod try_lock;

use crate::atomic::{IS_WEAKENED, prepare};
use loom::cell::UnsafeCell;
use std::panic::catch_unwind;

/// Runs `model` in every interleaving. Then, to show that it can fail, does so again with every
/// ordering weakened to `Relaxed`, where loom must find a race.
fn check(model: fn()) {
    let explore = |is_weakened| {
        IS_WEAKENED.set(is_weakened);
        loom::model(move || {
            prepare();
            model();
        });
    };
    explore(false);
    let failure = catch_unwind(|| explore(true)).expect_err("it passes without its orderings");
    let text = failure.downcast_ref::<String>().map_or("", String::as_str);
    assert!(text.contains("Causality violation"), "{text}");
}

/// Plain memory, whose every read and write loom checks for a race. Making one is a write.
struct Watched(UnsafeCell<u32>);

// SAFETY: loom stops the test at a race.
unsafe impl Sync for Watched {}

impl Watched {
    fn new(value: u32) -> Self {
        Self(UnsafeCell::new(value))
    }

    fn get(&self) -> u32 {
        // SAFETY: loom stops the test at a race.
        self.0.with(|it| unsafe { *it })
    }

    fn set(&self, value: u32) {
        // SAFETY: loom stops the test at a race.
        self.0.with_mut(|it| unsafe { *it = value });
    }
}

/// Runs each job on a thread of its own, and gives back what they shared.
fn in_parallel<T: Send + Sync + 'static>(shared: T, jobs: &[fn(&T)]) -> T {
    // Not loom's `Arc`, whose count would order the threads.
    let shared = std::sync::Arc::new(shared);
    let spawn = |&job: &fn(&T)| {
        let shared = shared.clone();
        loom::thread::spawn(move || job(&shared))
    };
    for thread in jobs.iter().map(spawn).collect::<Vec<_>>() {
        thread.join().unwrap();
    }
    std::sync::Arc::into_inner(shared).unwrap()
}
