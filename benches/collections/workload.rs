//! What the benchmarks of time and of memory both run.

/// A structure that stays the same size as it is used.
pub trait Workload {
    fn build(size: u64) -> Self;
    fn step(&mut self);
}
