//! Times a benchmark, unchecked, in SWI-Prolog.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::program::{DRIVER, Program};

/// The best time of the runs that fit in a slice. The first run grows the stacks, so it is made
/// again unless it is too long for that to matter. Failure frees what each run built.
const TIMER: &str = "
report(Count, Slice) :-
    keys(Count, Keys),
    timed(Keys, First),
    ( First > 1.0 -> Best = First ; best(Keys, Slice, First, Best) ),
    format('~nbest ~9f~n', [Best]).

best(Keys, Slice, Best0, Best) :-
    timed(Keys, Time),
    Best1 is min(Best0, Time),
    Left is Slice - Time,
    ( Left > 0 -> best(Keys, Left, Best1, Best) ; Best = Best1 ).

timed(Keys, Time) :-
    statistics(cputime, Start),
    \\+ \\+ build(Keys, _),
    statistics(cputime, End),
    Time is End - Start.
";

pub(super) fn is_installed() -> bool {
    let version = Command::new("swipl")
        .arg("--version")
        .stdin(Stdio::null())
        .output();
    version.is_ok_and(|output| output.status.success())
}

/// The time of `build/2` alone, without start-up, loading or the keys.
pub(super) fn time(program: &Program, elements: usize, slice: Duration) -> io::Result<Duration> {
    let slice = slice.as_secs_f64();
    let goal = format!("load_files(bench, [stream(user_input)]), report({elements}, {slice})");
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
