//! What contracts add to the time that a library takes to compile.
//!
//! Dependencies are built beforehand, and each library is then compiled from scratch, in turns.

mod functions;
#[path = "../../tests/contracts/scratch.rs"]
mod scratch;

use std::time::Instant;

use functions::{FUNCTIONS, attributes, library, specification};
use scratch::Package;

const ROUNDS: usize = 7;

struct Subject {
    name: &'static str,
    package: Package,
    source: String,
}

impl Subject {
    fn new(name: &'static str, dependencies: &str, source: String) -> Self {
        let package = Package::new(&format!("compile_{name}"), 2024, dependencies);
        Subject {
            name,
            package,
            source,
        }
    }

    fn seconds(&self, command: &[&str]) -> f64 {
        self.package.write("src/lib.rs", &self.source);
        let start = Instant::now();
        self.package.cargo(command);
        start.elapsed().as_secs_f64()
    }
}

/// Prints each subject's time over that of the first. Ratios are taken within a round, as the
/// machine's speed drifts between rounds.
fn compare(title: &str, command: &[&str], subjects: &[Subject]) {
    let round = || Vec::from_iter(subjects.iter().map(|subject| subject.seconds(command)));
    // This one builds the dependencies too.
    round();
    let rounds = [(); ROUNDS].map(|()| round());
    let median = |of_round: &dyn Fn(&Vec<f64>) -> f64| {
        let mut values = rounds.each_ref().map(of_round);
        values.sort_by(f64::total_cmp);
        values[ROUNDS / 2]
    };
    println!("cargo {}, {title}, median of {ROUNDS}", command.join(" "));
    for (at, Subject { name, .. }) in subjects.iter().enumerate() {
        let (time, ratio) = (median(&|it| it[at]), median(&|it| it[at] / it[0]));
        println!("{name:>18} {time:>6.2} s {ratio:>6.2}x");
    }
}

fn main() {
    let runtime = scratch::runtime("contracts_runtime", &[]);
    let subject = |name, dependency, import, annotate| {
        Subject::new(name, dependency, library(import, annotate))
    };
    let functions = [
        subject(
            "contracts",
            "contracts = \"0.6\"",
            "use contracts::*;",
            attributes as fn(&_) -> _,
        ),
        subject("plain", "", "", |_| String::new()),
        subject(
            "contracts-runtime",
            &runtime,
            "use contracts_runtime::*;",
            attributes,
        ),
        subject(
            "anodized",
            "anodized = \"0.8\"",
            "use anodized::spec;",
            specification,
        ),
    ];
    compare(&format!("{FUNCTIONS} functions"), &["check"], &functions);

    let book = || include_str!("order_book.rs").to_owned();
    let features = "[features]\nchecked = []\n";
    let checked = format!("{runtime}{features}default = [\"checked\"]");
    let books = [
        Subject::new("plain-book", features, book()),
        Subject::new("checked-book", &checked, book()),
    ];
    for command in [&["build"][..], &["build", "--release"]] {
        compare("an order book", command, &books);
    }
}
