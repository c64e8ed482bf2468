//! When a search ends, and how far it has got.

use std::fmt::Arguments;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

/// With no budget given, a search ends at this many calls, or after [`DEFAULT_TIME`].
const DEFAULT_CALLS: u64 = if cfg!(debug_assertions) {
    100_000
} else {
    2_000_000
};
const DEFAULT_TIME: Duration = Duration::from_secs(1);
/// Made even on a machine that is busy with other work.
const FEWEST_CALLS: u64 = 1000;

const QUIET_TIME: Duration = Duration::from_secs(2);
const BETWEEN_LINES: Duration = Duration::from_millis(200);

pub(super) struct Budget {
    pub spent: u64,
    calls: u64,
    deadline: Option<Instant>,
    progress: Progress,
}

impl Budget {
    pub fn new(calls: Option<u64>) -> Self {
        Budget {
            spent: 0,
            calls: calls.unwrap_or(DEFAULT_CALLS),
            deadline: calls.is_none().then(|| Instant::now() + DEFAULT_TIME),
            progress: Progress::new(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.calls
    }

    /// Takes one call from it, unless none is left.
    pub fn spend(&mut self) -> bool {
        if self.spent % 16 == 0 {
            if self.spent >= FEWEST_CALLS && self.deadline.is_some_and(|it| it < Instant::now()) {
                self.calls = self.spent;
            }
            let (spent, calls) = (self.spent, self.calls);
            (self.progress).show(format_args!("exploring: {spent} of {calls} calls"));
        }
        let is_left = !self.is_spent();
        self.spent += u64::from(is_left);
        is_left
    }
}

/// One line on a terminal, which is rewritten as the work goes on and erased at its end.
pub(super) struct Progress {
    /// `None` if there is no terminal.
    next: Option<Instant>,
    width: usize,
}

impl Progress {
    pub fn new() -> Self {
        Progress {
            next: stderr().is_terminal().then(|| Instant::now() + QUIET_TIME),
            width: 0,
        }
    }

    pub fn show(&mut self, line: Arguments<'_>) {
        if self.next.is_some_and(|it| it < Instant::now()) {
            self.next = Some(Instant::now() + BETWEEN_LINES);
            self.write(&line.to_string());
        }
    }

    /// Not through `eprint!`, which the test harness holds back.
    fn write(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = write!(stderr().lock(), "\r{line:0$}\r", self.width);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width > 0 {
            self.write("");
        }
    }
}
