//! Counts calls, and the time that goes into building the map that a run starts with.

use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
    static APART: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

pub fn call<R>(result: R) -> R {
    CALLS.set(CALLS.get() + 1);
    result
}

pub fn apart<R>(build: impl FnOnce() -> R) -> R {
    let began = Instant::now();
    let built = build();
    APART.set(APART.get() + began.elapsed());
    built
}

/// Built and dropped apart.
pub struct Apart<T>(Option<T>);

impl<T> Apart<T> {
    pub fn new(build: impl FnOnce() -> T) -> Self {
        Apart(Some(apart(build)))
    }

    pub fn get(&mut self) -> &mut T {
        self.0.as_mut().unwrap()
    }
}

impl<T> Drop for Apart<T> {
    fn drop(&mut self) {
        apart(|| self.0 = None);
    }
}

/// Without the time for building, and with it.
pub fn calls_a_second(search: impl FnOnce()) -> [f64; 2] {
    let _ = (CALLS.take(), APART.take());
    let began = Instant::now();
    search();
    let time = began.elapsed();
    [time - APART.get(), time].map(|it| CALLS.get() as f64 / it.as_secs_f64())
}
