//! Braces in a condition's text are never read as format placeholders.

use contracts_runtime::{ensures, requires};

use crate::support::violates;

struct Point {
    x: i32,
}

#[requires(matches!(point, Point { x: 0..=9 }) && name != "{}", "one digit, real name")]
fn show(point: Point, name: &str) -> String {
    format!("{name}={}", point.x)
}

#[ensures(if wrap { ret.starts_with('{') } else { ret != "{wrap}" })]
fn quoted(text: &str, wrap: bool) -> String {
    if wrap {
        format!("{{{text}}}")
    } else {
        text.to_owned()
    }
}

#[test]
fn runs() {
    assert_eq!(show(Point { x: 3 }, "x"), "x=3");
    assert_eq!(quoted("a", true), "{a}");
    violates(|| show(Point { x: 10 }, "x"));
    violates(|| show(Point { x: 3 }, "{}"));
    violates(|| quoted("{wrap}", false));
}

#[test]
fn a_condition_may_start_with_a_block_and_go_on() {
    #[requires({ a } & { b })]
    #[contracts_runtime::ensures(match ret { 0 => a, _ => b } == true)]
    fn both(a: bool, b: bool) -> u8 {
        return ::core::primitive::u8::MIN;
    }
    both(true, true);
    violates(|| both(true, false));
}
