//! Writes a run as Rust.

use super::value::{Part, words};

/// A step as it was written.
pub struct StepText {
    /// For each value, its pattern with any type, and its range if it has one.
    pub values: &'static [(&'static str, &'static str)],
    /// What follows the `=>`.
    pub call: &'static str,
    /// Whether that has a `return`.
    pub returns: bool,
}

impl StepText {
    /// `values` follow the patterns in their `let`s. If some are missing, the next range failed.
    pub(super) fn statement(&self, values: &[String], is_refused: bool) -> String {
        let call = self.call;
        let call = if let Some((_, range)) = self.values.get(values.len()) {
            format!("let _ = ({range});")
        } else if is_refused {
            let closure = format!("std::panic::AssertUnwindSafe(|| {{ {call}; }})");
            format!("let _refused = std::panic::catch_unwind({closure});")
        } else if self.returns {
            format!("(|| {{ {call}; }})();")
        } else {
            format!("{call};")
        };
        let lets = self.values.iter().zip(values);
        let lets: String = lets
            .map(|((name, _), value)| format!("let {name}{value}; "))
            .collect();
        match lets.is_empty() {
            true => call,
            false => format!("{{ {lets}{call} }}"),
        }
    }
}

/// An expression for a value, which `Debug` shows as `debug` and `Arbitrary` makes from `bytes`.
pub(super) fn expression(type_name: &str, debug: &str, bytes: &[u8]) -> String {
    literal(type_name, debug).unwrap_or_else(|| {
        let debug = debug.replace("*/", "* /").replace("/*", "/ *");
        let arbitrary = "contracts_runtime::arbitrary";
        format!(
            "/* {debug} */ {arbitrary}::Arbitrary::arbitrary_take_rest(\
             {arbitrary}::Unstructured::new(&{bytes:?})).unwrap()"
        )
    })
}

/// For the standard types whose `Debug` is nearly Rust.
fn literal(type_name: &str, debug: &str) -> Option<String> {
    let has = |word| words(type_name).any(|it| it == word);
    let is_plain = |word: &str| match Part::of(word) {
        Some(Part::List) => word == "Vec",
        Some(Part::Unknown) => word.parse::<usize>().is_ok(),
        part => part.is_some(),
    };
    let is_standard = |path: &str| {
        !path.contains("::") || path.starts_with("alloc::") || path == "core::option::Option"
    };
    // Text does not tell these apart.
    let is_ambiguous = has("Vec") && type_name.contains('[')
        || has("String") && has("str")
        || has("f32") && has("f64")
        || type_name.contains("&[") && type_name != "&[u8]";
    let mut paths = type_name.split(|it| "<>()[]&,; ".contains(it));
    if is_ambiguous || !words(type_name).all(is_plain) || !paths.all(is_standard) {
        return None;
    }
    let float = if has("f32") { "f32" } else { "f64" };
    let list = match type_name {
        "&[u8]" => "&[",
        _ if has("Vec") => "vec![",
        _ => "[",
    };
    let (mut rust, mut rest) = (String::new(), debug);
    loop {
        let (code, quoted) = rest.split_at(rest.find(['"', '\'']).unwrap_or(rest.len()));
        rust += &code
            .replace('[', list)
            .replace("NaN", &format!("{float}::NAN"))
            .replace("inf", &format!("{float}::INFINITY"));
        let Some(quote) = quoted.chars().next() else {
            return Some(rust);
        };
        let mut is_escaped = false;
        let is_last = |it| {
            let is_last = it == quote && !is_escaped;
            is_escaped = it == '\\' && !is_escaped;
            is_last
        };
        let (quoted, after) = quoted.split_at(quoted[1..].find(is_last)? + 2);
        rust += quoted;
        if quote == '"' && has("String") {
            rust += ".to_owned()";
        }
        rest = after;
    }
}
