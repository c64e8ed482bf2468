//! `cargo check` on 500 annotated functions, beside the `contracts` and `anodized` crates.
//!
//! Dependencies are built beforehand, and each crate is then checked from scratch, in turns.

#[path = "../tests/contracts/scratch.rs"]
mod scratch;

use std::time::Instant;

use scratch::Package;

const FUNCTIONS: usize = 500;
const ROUNDS: usize = 7;

/// `RET` is the result, and `OLD` the value of `old` on entry.
struct Shape {
    requires: &'static str,
    ensures: &'static str,
    old: &'static str,
    function: &'static str,
}

const SHAPES: [Shape; 4] = [
    Shape {
        requires: "n > 0 && n < 1000",
        ensures: "RET >= n",
        old: "",
        function: "(n: u64) -> u64 { n * 2 + 1 }",
    },
    Shape {
        requires: "!items.is_empty()",
        ensures: "RET < items.len()",
        old: "",
        function: "(items: &[u32], wanted: u32) -> usize {
            for (at, item) in items.iter().enumerate() { if *item == wanted { return at; } }
            0
        }",
    },
    Shape {
        requires: "items.len() < 1000",
        ensures: "items.len() == OLD + 1",
        old: "items.len()",
        function: "(items: &mut Vec<u32>, item: u32) { items.push(item); items.sort(); }",
    },
    Shape {
        requires: "text.is_ascii()",
        ensures: "RET.is_some() || text.len() != 1",
        old: "",
        function: "(text: &str) -> Option<u32> { let first = text.chars().next()?; first.to_digit(36) }",
    },
];

fn attributes(shape: &Shape) -> String {
    let old = format!("old({})", shape.old);
    let ensures = shape.ensures.replace("RET", "ret").replace("OLD", &old);
    format!("#[requires({})]\n#[ensures({ensures})]", shape.requires)
}

fn specification(shape: &Shape) -> String {
    let ensures = shape
        .ensures
        .replace("RET", "output")
        .replace("OLD", "before");
    let captures = match shape.old {
        "" => String::new(),
        old => format!("captures: before = {old},"),
    };
    let binding = if shape.ensures.contains("RET") {
        "|output|"
    } else {
        ""
    };
    format!(
        "#[spec(requires: {}, {captures} ensures: {binding} {ensures})]",
        shape.requires
    )
}

struct Subject {
    name: &'static str,
    package: Package,
    source: String,
    /// One for each round.
    seconds: Vec<f64>,
}

impl Subject {
    fn new(
        name: &'static str,
        dependency: &str,
        import: &str,
        annotate: fn(&Shape) -> String,
    ) -> Self {
        let function = |(n, shape)| format!("{}\npub fn f{n}{}\n", annotate(shape), shape.function);
        let functions: String = (0..FUNCTIONS)
            .zip(SHAPES.iter().cycle())
            .map(function)
            .collect();
        Subject {
            name,
            package: Package::new(&format!("check_{name}"), 2024, dependency),
            source: format!("{import}\n{functions}"),
            seconds: Vec::new(),
        }
    }

    fn check(&mut self) {
        self.package.write("src/lib.rs", &self.source);
        let start = Instant::now();
        self.package.cargo(&["check"]);
        self.seconds.push(start.elapsed().as_secs_f64());
    }
}

fn main() {
    let runtime = scratch::runtime("contracts_runtime", &[]);
    let mut subjects = [
        Subject::new("plain", "", "", |_| String::new()),
        Subject::new(
            "contracts",
            "contracts = \"0.6\"",
            "use contracts::*;",
            attributes,
        ),
        Subject::new(
            "anodized",
            "anodized = \"0.8\"",
            "use anodized::spec;",
            specification,
        ),
        Subject::new(
            "contracts-runtime",
            &runtime,
            "use contracts_runtime::*;",
            attributes,
        ),
    ];
    for subject in &mut subjects {
        subject.check();
        // That built the dependencies too.
        subject.seconds.clear();
    }
    for _ in 0..ROUNDS {
        subjects.iter_mut().for_each(Subject::check);
    }
    // Ratios are taken within a round, as the machine's speed drifts between rounds.
    let faster_peer = |round: usize| subjects[1].seconds[round].min(subjects[2].seconds[round]);
    println!("cargo check, {FUNCTIONS} functions, median of {ROUNDS} rounds");
    for Subject { name, seconds, .. } in &subjects {
        let time = median(|round| seconds[round]);
        let ratio = median(|round| seconds[round] / faster_peer(round));
        println!("{name:>18} {time:>6.2} s {ratio:>6.2}x the faster peer");
    }
}

fn median(of_round: impl Fn(usize) -> f64) -> f64 {
    let mut values: Vec<f64> = (0..ROUNDS).map(of_round).collect();
    values.sort_by(f64::total_cmp);
    values[ROUNDS / 2]
}
