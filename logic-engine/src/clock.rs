//! The time that an engine has taken.

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;

/// When the engine was made, and the times that `statistics/2` last reported.
#[derive(Clone)]
pub(crate) struct Clocks {
    pub started: Instant,
    cpu_started: Option<ProcessTime>,
    pub last_runtime: usize,
    pub last_walltime: usize,
}

impl Clocks {
    pub(crate) fn new() -> Clocks {
        Clocks {
            started: Instant::now(),
            cpu_started: ProcessTime::try_now().ok(),
            last_runtime: 0,
            last_walltime: 0,
        }
    }

    /// The process's time on a processor, or the time elapsed where that is not known.
    pub(crate) fn cpu_time(&self) -> Duration {
        self.cpu_started
            .and_then(|start| start.try_elapsed().ok())
            .unwrap_or_else(|| self.started.elapsed())
    }
}
