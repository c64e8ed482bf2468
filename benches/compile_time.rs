//! `cargo check` on 500 annotated functions, beside the `contracts` and `anodized` crates.
//!
//! Dependencies are built beforehand, and each crate is then checked from scratch, in turns.

#[path = "../tests/contracts/scratch.rs"]
mod scratch;

use std::time::{Duration, Instant};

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
    best: Duration,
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
            best: Duration::MAX,
        }
    }

    fn check(&mut self) {
        self.package.write("src/lib.rs", &self.source);
        let start = Instant::now();
        self.package.cargo(&["check"]);
        self.best = self.best.min(start.elapsed());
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
    // The first round also builds the dependencies, and so is never the best.
    for _ in 0..=ROUNDS {
        subjects.iter_mut().for_each(Subject::check);
    }
    let faster_peer = subjects[1].best.min(subjects[2].best);
    println!("cargo check, {FUNCTIONS} functions, best of {ROUNDS}");
    for Subject { name, best, .. } in subjects {
        let ratio = best.div_duration_f64(faster_peer);
        println!(
            "{name:>18} {:>6} ms {ratio:>6.2}x the faster peer",
            best.as_millis()
        );
    }
}
