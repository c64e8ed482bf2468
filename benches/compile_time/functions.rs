//! A library of many small functions, with the contracts of each crate.

pub const FUNCTIONS: usize = 500;

/// `RET` is the result, and `OLD` the value of `old` on entry.
pub struct Shape {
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

pub fn attributes(shape: &Shape) -> String {
    let old = format!("old({})", shape.old);
    let ensures = shape.ensures.replace("RET", "ret").replace("OLD", &old);
    format!("#[requires({})]\n#[ensures({ensures})]", shape.requires)
}

pub fn specification(shape: &Shape) -> String {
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

pub fn library(import: &str, annotate: fn(&Shape) -> String) -> String {
    let function = |(n, shape)| format!("{}\npub fn f{n}{}\n", annotate(shape), shape.function);
    let functions = (0..FUNCTIONS).zip(SHAPES.iter().cycle()).map(function);
    format!("{import}\n{}", functions.collect::<String>())
}
