//! Says in words how two hashes of contents differ.
//!
//! It reads their `Debug` text, so it also finds them inside an `Option` or a summary.

use alloc::format;
use alloc::string::String;

/// The kind and the length of the only hash in a value's text.
fn hash_in(text: &str) -> Option<(&'static str, i64)> {
    let (before, after) = text.split_once("Hash(len ")?;
    let kind = ["Bag", "Seq"].into_iter().find(|it| before.ends_with(it))?;
    let length = after.split_once(',')?.0.parse().ok()?;
    (!after.contains("Hash(len ")).then_some((kind, length))
}

/// Higher for a side that speaks of the time after the call.
fn lateness(source: &str) -> (bool, bool) {
    let mut words = source.split(|c: char| !c.is_alphanumeric() && c != '_');
    (!source.contains("old("), words.any(|word| word == "ret"))
}

/// For a failed `literal` of the form `left == right`, whose `values` have both sides.
pub(super) fn difference(literal: &str, values: &[(String, String)]) -> Option<String> {
    let sides = |(source, text): &(String, String)| {
        let other = literal
            .strip_prefix(source.as_str())?
            .strip_prefix(" == ")?;
        let (_, other_text) = values.iter().find(|it| it.0 == other)?;
        let order = lateness(source).cmp(&lateness(other));
        let ((kind, left), (_, right)) = (hash_in(text)?, hash_in(other_text)?);
        Some((kind, left, right, order))
    };
    let (kind, left, right, order) = values.iter().find_map(sides)?;
    let items = |count: u64| format!("{count} item{}", if count == 1 { "" } else { "s" });
    let gap = items(left.abs_diff(right));
    let (found, expected) = if order.is_lt() {
        (right, left)
    } else {
        (left, right)
    };
    Some(match (found.cmp(&expected), order.is_eq()) {
        (core::cmp::Ordering::Equal, _) => {
            let how = if kind == "Seq" {
                "replaced or moved"
            } else {
                "replaced"
            };
            format!("items were {how}: both sides have {left}")
        }
        (_, true) if left < right => {
            format!("{gap} lost on the left or gained on the right: {left} against {right}")
        }
        (_, true) => {
            format!("{gap} gained on the left or lost on the right: {left} against {right}")
        }
        (change, false) => {
            let how = if change.is_lt() { "lost" } else { "gained" };
            format!("{gap} {how}: found {found}, expected {expected}")
        }
    })
}
