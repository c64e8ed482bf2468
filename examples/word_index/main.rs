//! Counts the words of a text file in a red-black tree whose whole invariant is checked on every
//! insert: unchecked, uncached, and cached in two ways. Then it plants two bugs, and shows the reports.
//!
//! `cargo run --release [FILE]`

#[path = "../support/mod.rs"]
mod support;
mod text;
mod trees;

use contracts_runtime::{Policy, cache_config, clear_cache, reset_stats, stats, with_cache};
use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};
use trees::{Balancing, memoized::red_black as memoized, plain::red_black as plain};

const USAGE: &str = "usage: cargo run --release [FILE]";
const DEFAULT_FILE: (&str, &[u8]) = ("LICENSE-APACHE", include_bytes!("../../LICENSE-APACHE"));

/// The uncached run is stopped after this long.
const PATIENCE: Duration = Duration::from_secs(2);
/// A short run is repeated for this long, and its best time counts.
const REPEAT_FOR: Duration = Duration::from_millis(300);

type Word = &'static str;

/// Counts one word in an index of the type `I`.
type Add<I> = fn(&mut I, Word);

/// An [`Add`] by one of a tree's insert functions.
macro_rules! add {
    ($tree:ident::$insert:ident, $balancing:ident) => {
        |index: &mut $tree::Link<Word, u32>, word| {
            let seen = $tree::get(index, &word).map_or(1, |seen| seen + 1);
            *index = Some($tree::$insert(index, word, seen, Balancing::$balancing));
        }
    };
}

const UNCHECKED: Add<plain::Link<Word, u32>> = add!(plain::insert_unchecked, Correct);

struct Run {
    /// How many words were indexed in the time allowed.
    words: usize,
    time: Duration,
    nodes_checked: u64,
}

fn count<I: Default>(words: &[Word], add: Add<I>, limit: Duration) -> (I, Run) {
    clear_cache();
    reset_stats();
    let (start, mut index, mut done) = (Instant::now(), I::default(), 0);
    for batch in words.chunks(64).take_while(|_| start.elapsed() < limit) {
        batch.iter().for_each(|word| add(&mut index, word));
        done += batch.len();
    }
    let run = Run {
        words: done,
        time: start.elapsed(),
        nodes_checked: stats().nodes_visited,
    };
    (index, run)
}

/// Prints the best time of `add`, over that of unchecked runs on the same words in between.
fn row<I: Default>(
    name: &str,
    words: &[Word],
    add: Add<I>,
    limit: Duration,
    out: &mut impl Write,
) -> io::Result<()> {
    let start = Instant::now();
    let mut run = count(words, add, limit).1;
    let done = &words[..run.words];
    let unchecked = || count(done, UNCHECKED, Duration::MAX).1.time;
    let mut baseline = unchecked();
    while start.elapsed() < REPEAT_FOR {
        run.time = run.time.min(count(done, add, Duration::MAX).1.time);
        baseline = baseline.min(unchecked());
    }
    let (milliseconds, ratio) = (
        run.time.as_secs_f64() * 1e3,
        run.time.div_duration_f64(baseline),
    );
    let nodes = run.nodes_checked / run.words as u64;
    writeln!(
        out,
        "  {name:<28}{milliseconds:>9.2} ms{ratio:>9.1}x{nodes:>8} nodes checked per insert"
    )?;
    if done.len() < words.len() {
        writeln!(
            out,
            "    stopped early; the figures are for the first {} words",
            done.len()
        )?;
    }
    Ok(())
}

fn compare(words: &[Word], out: &mut impl Write) -> io::Result<()> {
    let (index, unchecked) = count(words, UNCHECKED, Duration::MAX);
    let mut counts = Vec::new();
    plain::for_each(&index, &mut |&word, &count| {
        counts.push((Reverse(count), word))
    });
    counts.sort_unstable();
    let top = counts
        .iter()
        .take(5)
        .map(|(count, word)| format!("{word} ({})", count.0));
    writeln!(out, "{} words, {} distinct", words.len(), counts.len())?;
    writeln!(
        out,
        "Most frequent: {}\n",
        top.collect::<Vec<_>>().join(", ")
    )?;
    writeln!(
        out,
        "Each insert checks colours, order and black height of the whole tree, on entry and exit.\n"
    )?;

    row("unchecked", words, UNCHECKED, Duration::MAX, out)?;
    let checked = add!(plain::insert_in_one_walk, Correct);
    with_cache(Policy::None, || {
        row("uncached", words, checked, PATIENCE, out)
    })?;

    // The environment may have chosen a cache that is no quicker than none.
    let policy = cache_config().policy;
    let limit = match policy {
        Policy::Adaptive => unchecked.time * 20 + PATIENCE,
        _ => PATIENCE,
    };
    row(
        &format!("cached ({policy}), plain Rc"),
        words,
        checked,
        limit,
        out,
    )?;
    row(
        &format!("cached ({policy}), Memoized"),
        words,
        add!(memoized::insert_in_one_walk, Correct),
        limit,
        out,
    )?;
    let whole = add!(memoized::insert_losing_nothing, Correct);
    row("  and that no word is lost", words, whole, limit, out)
}

fn plant_bugs(words: &[Word], out: &mut impl Write) -> io::Result<()> {
    let bugs: [(_, Add<plain::Link<_, _>>, _); 2] = [
        (
            "one of the four rebalancing cases left out",
            add!(plain::insert, MissingACase),
            ["a", "c", "b"],
        ),
        (
            "a leaf dropped, which leaves a good tree",
            add!(plain::insert_losing_nothing, DroppingALeaf),
            ["b", "c", "a"],
        ),
    ];
    for (bug, add, sure_words) in bugs {
        writeln!(out, "\nNow with {bug}:\n")?;
        let attempt = |words: &[Word]| support::caught(|| drop(count(words, add, PATIENCE)));
        // Some texts never meet the bug; these three words do.
        let report = attempt(words).or_else(|| attempt(&sure_words));
        writeln!(out, "{}", report.as_deref().unwrap_or(support::NOT_CAUGHT))?;
    }
    Ok(())
}

fn run() -> Result<(), String> {
    let (name, bytes) = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => (DEFAULT_FILE.0.to_owned(), DEFAULT_FILE.1.to_vec()),
        [path] if path != "--help" && path != "-h" => {
            let name = path.display().to_string();
            let bytes = fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
            (name, bytes)
        }
        _ => return Err(USAGE.to_owned()),
    };
    let (text, guess) = text::decode(&bytes).map_err(|why| format!("cannot read {name}: {why}"))?;
    if let Some(encoding) = guess {
        eprintln!(
            "note: {name} is not UTF-8 and does not say what it is; reading it as {encoding}"
        );
    }
    let words = text::words(&text);
    if words.is_empty() {
        return Err(format!("{name} has no words"));
    }
    let out = &mut io::stdout();
    let shown = write!(out, "{name}: ").and_then(|()| compare(&words, out));
    match shown.and_then(|()| plant_bugs(&words, out)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

pub(crate) fn main() -> ExitCode {
    run().map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

#[cfg(test)]
mod tests;
