//! Counts the words of a text file in a red-black tree whose whole invariant is checked on every
//! insert: unchecked, uncached and cached. Then it plants a bug, and shows the report.
//!
//! `cargo run --release [FILE]`

mod red_black;
#[path = "../support/mod.rs"]
mod support;
mod text;

use contracts_runtime::{Policy, cache_config, clear_cache, reset_stats, stats, with_cache};
use red_black::{Balancing, Link, for_each, get, insert, insert_unchecked};
use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};

const USAGE: &str = "usage: cargo run --release [FILE]";
const DEFAULT_FILE: (&str, &[u8]) = ("LICENSE-APACHE", include_bytes!("../../LICENSE-APACHE"));

/// The uncached run is stopped after this long.
const PATIENCE: Duration = Duration::from_secs(2);
/// A short run is repeated for this long, and its best time counts.
const REPEAT_FOR: Duration = Duration::from_millis(300);

type Word = &'static str;
type Index = Link<Word, u32>;
type Insert = fn(&Index, Word, u32, Balancing) -> std::rc::Rc<red_black::Node<Word, u32>>;

struct Run {
    index: Index,
    /// How many words were indexed in the time allowed.
    words: usize,
    time: Duration,
    nodes_checked: u64,
}

fn count(words: &[Word], insert: Insert, balancing: Balancing, limit: Duration) -> Run {
    clear_cache();
    reset_stats();
    let (start, mut index, mut done) = (Instant::now(), None, 0);
    for batch in words.chunks(64).take_while(|_| start.elapsed() < limit) {
        for word in batch {
            let seen = get(&index, word).map_or(1, |seen| seen + 1);
            index = Some(insert(&index, word, seen, balancing));
        }
        done += batch.len();
    }
    Run {
        index,
        words: done,
        time: start.elapsed(),
        nodes_checked: stats().nodes_visited,
    }
}

fn best_run(words: &[Word], insert: Insert, limit: Duration) -> Run {
    let (start, run) = (Instant::now(), || {
        count(words, insert, Balancing::Correct, limit)
    });
    let mut best = run();
    while start.elapsed() < REPEAT_FOR {
        best = std::cmp::min_by_key(best, run(), |run| run.time);
    }
    best
}

fn compare(words: &[Word], out: &mut impl Write) -> io::Result<()> {
    let unchecked = best_run(words, insert_unchecked, Duration::MAX);
    let mut counts = Vec::new();
    for_each(&unchecked.index, &mut |&word, &count| {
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

    let mut row = |name: &str, run: &Run, baseline: &Run| {
        let (milliseconds, ratio) = (
            run.time.as_secs_f64() * 1e3,
            run.time.div_duration_f64(baseline.time),
        );
        let nodes = run.nodes_checked / run.words as u64;
        write!(
            out,
            "  {name:<18}{milliseconds:>9.2} ms{ratio:>9.1}x{nodes:>8} nodes checked per insert"
        )?;
        if run.words < words.len() {
            write!(
                out,
                "\n{:20}stopped early; the figures are for the first {} words",
                "", run.words
            )?;
        }
        writeln!(out)
    };
    row("unchecked", &unchecked, &unchecked)?;
    let uncached = with_cache(Policy::None, || best_run(words, insert, PATIENCE));
    row(
        "uncached",
        &uncached,
        &best_run(&words[..uncached.words], insert_unchecked, Duration::MAX),
    )?;

    // The environment may have chosen a cache that is no quicker than none.
    let policy = cache_config().policy;
    let limit = if policy == Policy::Adaptive {
        unchecked.time * 20 + PATIENCE
    } else {
        PATIENCE
    };
    let cached = best_run(words, insert, limit);
    let baseline = (cached.words < words.len())
        .then(|| best_run(&words[..cached.words], insert_unchecked, Duration::MAX));
    row(
        &format!("cached ({policy})"),
        &cached,
        baseline.as_ref().unwrap_or(&unchecked),
    )
}

fn plant_a_bug(words: &[Word], out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "\nNow with one of the four rebalancing cases left out:\n"
    )?;
    let attempt = |words: &[Word]| {
        support::caught(|| drop(count(words, insert, Balancing::MissingACase, PATIENCE)))
    };
    // Some texts never need that case; these three words do.
    let report = attempt(words).or_else(|| attempt(&["a", "c", "b"]));
    writeln!(out, "{}", report.as_deref().unwrap_or(support::NOT_CAUGHT))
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
    match shown.and_then(|()| plant_a_bug(&words, out)) {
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
