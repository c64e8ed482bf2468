//! Times a benchmark, unchecked, in SWI-Prolog.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::plan::Effort;
use super::program::{DRIVER, Program};

/// The best time of the runs that fit in a budget. Failure frees what each run built.
const TIMER: &str = "
report(Count, MinRuns, Budget) :-
    keys(Count, Keys),
    best(Keys, MinRuns, Budget, inf, Best),
    format('~nbest ~9f~n', [Best]).

best(Keys, Runs, Budget, Best0, Best) :-
    (   Runs =< 0, Budget =< 0
    ->  Best = Best0
    ;   statistics(cputime, Start),
        \\+ \\+ build(Keys, _),
        statistics(cputime, End),
        Best1 is min(Best0, End - Start),
        RunsLeft is Runs - 1,
        BudgetLeft is Budget - (End - Start),
        best(Keys, RunsLeft, BudgetLeft, Best1, Best)
    ).
";

pub(super) fn is_installed() -> bool {
    let version = Command::new("swipl")
        .arg("--version")
        .stdin(Stdio::null())
        .output();
    version.is_ok_and(|output| output.status.success())
}

/// The time of `build/2` alone, without start-up, loading or the keys.
pub(super) fn time(program: &Program, elements: usize, effort: Effort) -> io::Result<Duration> {
    let budget = (effort.slice * effort.max_rounds as u32).as_secs_f64();
    let goal = format!(
        "load_files(bench, [stream(user_input)]), report({elements}, {}, {budget})",
        effort.min_rounds
    );
    let mut child = Command::new("swipl")
        .args(["-O", "-q", "-f", "none", "-g", &goal, "-t", "halt"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let source = [&program.plain_source(), DRIVER, TIMER].concat();
    let sent = child
        .stdin
        .take()
        .map(|mut input| input.write_all(source.as_bytes()));
    let output = child.wait_with_output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let best = printed
        .lines()
        .find_map(|line| line.strip_prefix("best ")?.parse().ok());
    match best.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
        Some(time) if !time.is_zero() => sent.transpose().map(|_| time),
        _ => Err(io::Error::other(format!(
            "it gave no time ({}) {}",
            output.status,
            String::from_utf8_lossy(&output.stderr).trim()
        ))),
    }
}
