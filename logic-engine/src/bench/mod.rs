//! The paper's experiments, as run by `logic-engine bench`.
//!
//! A [`Plan`] says which [`Program`]s run on which inputs under which [`Setup`](setup::Setup)s.
//! [`measure`] turns it into [`results`], and [`report`] turns those into [`tables`], [`figures`]
//! and a page.

mod figures;
mod measure;
mod plan;
mod plot;
mod program;
mod report;
mod results;
mod setup;
mod swipl;
mod table;
mod tables;

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

pub(crate) use plan::{Narrowing, Plan};
pub(crate) use program::{PROGRAMS, Program};
pub(crate) use setup::DepthLimit;

use crate::api::Engine;
use report::Report;

/// Measures, prints a summary and writes the report's files in the directory `out`.
pub(crate) fn run(plan: &Plan, out: &Path, new_engine: &dyn Fn() -> Engine) -> Result<(), String> {
    report::prepare(out)?;
    if cfg!(debug_assertions) {
        note("warning: this is a debug build, so it is slow and its times mean little");
    }
    if let Some(Program { name, .. }) = plan.overloaded() {
        note(&format!(
            "warning: {name} is quadratic, so this may take very long; --programs can leave it out"
        ));
    }
    let start = Instant::now();
    let results = measure::measure(plan, new_engine)?;
    let report = Report::new(&results, start.elapsed());
    // Either of the two outlives a failure of the other.
    let written = report.write(out);
    let printed = io::stdout().write_all(report.summary().as_bytes());
    written?;
    note(&format!("wrote {}", out.join(report::PAGE).display()));
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print the summary: {error}"))
        }
        _ => Ok(()),
    }
}

/// Writes a line on standard error, if that is still open.
pub(crate) fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
