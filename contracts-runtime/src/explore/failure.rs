//! A failing run, as the user sees it.

use std::fmt::{self, Debug, Display};

use super::run::{Call, Calls, Fault, Script};
use super::shrink::shrink;

/// A run that broke a contract or panicked, made as short and simple as the explorer could.
///
/// Its [`Display`] form has the report, the seed and the [program](Self::program).
#[derive(Clone)]
pub struct Failure {
    report: String,
    /// The seed, and how many calls the search had made. A fuzzer's run has neither.
    search: Option<(u64, u64)>,
    calls: usize,
    program: String,
    is_repeatable: bool,
}

impl Failure {
    pub(super) fn new(
        script: &Script,
        calls: Vec<Call>,
        fault: Fault,
        search: Option<(u64, u64)>,
    ) -> Self {
        let (calls, fault) = shrink(script, calls, fault);
        let written = script.run(Calls::Again(&calls), true);
        let calls = written.statements.iter().map(String::as_str);
        let lines = script.start.iter().copied().chain(calls);
        Failure {
            report: fault.to_string(),
            search,
            calls: written.statements.len(),
            program: lines.flat_map(|line| [line, "\n"]).collect(),
            is_repeatable: written.fault.is_some_and(|it| it.is_same_as(&fault)),
        }
    }

    /// How many calls the program makes after the start.
    #[must_use]
    pub fn calls(&self) -> usize {
        self.calls
    }

    /// The start and the calls as Rust statements, to paste into a test. They need the same imports
    /// and variables as `explore!` did.
    #[must_use]
    pub fn program(&self) -> &str {
        &self.program
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.report)?;
        if let Some((seed, calls)) = self.search {
            writeln!(
                f,
                "found with CONTRACTS_SEED={seed} CONTRACTS_CALLS={calls}"
            )?;
        }
        if !self.is_repeatable {
            writeln!(
                f,
                "this did not fail again: a run depends on more than its calls, \
                 such as a `static` or the order of a `HashMap`"
            )?;
        }
        let plural = if self.calls == 1 { "" } else { "s" };
        write!(
            f,
            "shrunk to {} call{plural}:\n\n{}",
            self.calls, self.program
        )
    }
}

impl Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
