//! The exact text of reports. Each line number is given relative to the test that has it.

use std::fmt;

use contracts_runtime::__private::until_violation;
use contracts_runtime::{Kind, contract_trait, ensures, invariant, pred, requires};

use crate::support::report;

/// Compares a report with `expected`, where `@n` is the line `n` below the `anchor`.
#[track_caller]
pub fn assert_report<R>(anchor: u32, call: impl FnOnce() -> R, expected: &str) {
    let file = std::panic::Location::caller().file();
    let place =
        |text: String, n| text.replace(&format!("@{n}:"), &format!("{}:{}:", file, anchor + n));
    let expected = (0..30).fold(expected.trim_start().to_owned(), place);
    let actual = report(call);
    assert!(
        actual == expected,
        "expected:\n{expected}\nfound:\n{actual}"
    );
}

#[test]
fn a_precondition_with_a_message() {
    let anchor = line!();
    #[requires(!items.is_empty())]
    #[requires(at > 0 && at + 1 < items.len(), "needs both neighbours")]
    fn inner(items: &[&str], at: usize) {}
    assert_report(
        anchor,
        || inner(&["a", "b"], 1),
        r#"
calls violation in `contracts::reports::inner`
  blame: the caller
  @2: requires(at > 0 && at + 1 < items.len())
    needs both neighbours
    failed: at + 1 < items.len()
      at + 1 = 2
      items.len() = 2
      at = 1
      items = ["a", "b"]"#,
    );
}

#[test]
fn each_case_shows_the_literals_that_decided_it() {
    let anchor = line!();
    #[pred(calls = (n < 0 || n > 5) && n % 2 == 0)]
    #[pred(calls = n == 1 || !(n > 5) || !name.is_empty())]
    fn pick(n: i32, name: String) {}
    assert_report(
        anchor,
        || pick(7, String::new()),
        r#"
calls violation in `contracts::reports::pick`
  blame: the caller
  @1: pred(calls = (n < 0 || n > 5) && n % 2 == 0)
    failed: n % 2 == 0
      n % 2 = 1
      n = 7
  @2: pred(calls = n == 1 || !(n > 5) || !name.is_empty())
    failed: n == 1
      n = 7
    failed: !(n > 5)
      n = 7
    failed: !name.is_empty()
      name = """#,
    );
}

#[test]
fn only_cases_that_applied_are_blamed_on_exit() {
    const TOP: u8 = 3;
    let anchor = line!();
    #[pred(calls = *n > 9, success = ret < TOP)]
    #[pred(calls = *n < 9, success = ret < TOP)]
    #[pred(calls = *n > 0, success = *n == old(*n) + 1)]
    fn bump(n: &mut u8) -> u8 {
        *n += 2;
        *n
    }
    assert_report(
        anchor,
        || bump(&mut 4),
        "
success violation in `contracts::reports::bump`
  blame: the function
  @2: pred(success = ret < TOP)
    failed: ret < TOP
      TOP = 3
      ret = 6
  @3: pred(success = *n == old(*n) + 1)
    failed: *n == old(*n) + 1
      old(*n) + 1 = 5
      n = 6
      old(*n) = 4",
    );
}

#[test]
fn an_invariant_names_the_type_and_shows_fields_of_a_value_without_debug() {
    struct Range<T> {
        low: T,
        high: T,
    }
    let anchor = line!();
    #[invariant(self.low <= self.high)]
    impl<T: Ord + fmt::Debug> Range<T> {
        fn new(low: T, high: T) -> Self {
            Range { low, high }
        }
    }
    assert_report(anchor, || Range::new('b', 'a'), "
success violation in `contracts::reports::an_invariant_names_the_type_and_shows_fields_of_a_value_without_debug::Range::new`
  blame: the function
  @1: invariant(self.low <= self.high)
    failed: self.low <= self.high
      self.low = 'b'
      self.high = 'a'");
}

#[test]
fn computed_sides_of_any_debug_type_are_shown() {
    fn fault(name: &str) -> Option<&str> {
        name.strip_prefix('!')
    }
    let anchor = line!();
    #[requires(fault(&name.to_lowercase()) == fault(""))]
    fn greet(name: &str) {}
    assert_report(
        anchor,
        || greet("!Rude"),
        r#"
calls violation in `contracts::reports::greet`
  blame: the caller
  @1: requires(fault(&name.to_lowercase()) == fault(""))
    failed: fault(&name.to_lowercase()) == fault("")
      fault(&name.to_lowercase()) = Some("rude")
      fault("") = None
      name = "!Rude""#,
    );
}

#[test]
fn a_const_fn_names_the_condition() {
    let anchor = line!();
    #[requires(n > 0, "no {zero}")]
    const fn less(n: u8) -> u8 {
        n - 1
    }
    assert_report(
        anchor,
        || less(0),
        "
calls violation in `contracts::reports::less`
  blame: the caller
  @1: requires(n > 0)
    no {zero}",
    );
}

#[contract_trait]
trait Scale {
    #[requires(by > 0)]
    fn scale(&self, by: u8);
}

#[contract_trait]
impl Scale for u8 {
    #[requires(by < 9)]
    fn scale(&self, by: u8) {}
}

#[test]
fn the_caller_is_located_under_track_caller_and_through_a_trait() {
    #[requires(n > 0)]
    #[track_caller]
    fn tracked(n: u8) {}
    let here = |line| format!("\n  blame: the caller, at {}:{line}:", file!());
    assert!(report(|| tracked(0)).contains(&here(line!())));
    assert!(report(|| (&1_u8 as &dyn Scale).scale(0)).contains(&here(line!())));
    assert!(report(|| 1_u8.scale(9)).starts_with("calls violation in `u8::scale`"));
}

#[test]
fn values_are_cut_short_and_may_be_endless_or_unprintable() {
    struct Endless;
    impl fmt::Debug for Endless {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            loop {
                f.write_str("é")?;
            }
        }
    }
    struct Broken;
    impl fmt::Debug for Broken {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("cannot print")
        }
    }
    fn never<A, B, C>(_: A, _: B, _: C) -> bool {
        false
    }
    #[requires(never(a, b, c))]
    fn take<T>(a: &Endless, b: &Broken, c: &T) {}
    let report = report(|| take(&Endless, &Broken, &1));
    let values = format!("a = {}...\n      b = <its Debug panicked>", "é".repeat(120));
    assert!(report.ends_with(&values), "{report}");
}

#[test]
fn nothing_is_formatted_while_checks_pass() {
    struct Loud(u8);
    impl fmt::Debug for Loud {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            FORMATTED.set(true);
            Ok(())
        }
    }
    thread_local!(static FORMATTED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    fn is(value: &Loud, n: u8) -> bool {
        value.0 == n
    }
    #[pred(calls = is(value, 1))]
    #[pred(calls = is(value, 2))]
    fn take(value: &Loud) {}
    take(&Loud(2));
    assert!(!FORMATTED.get());
    report(|| take(&Loud(3)));
    assert!(FORMATTED.get());
}

#[test]
fn the_same_comes_as_data() {
    #[derive(Clone, Copy, Debug)]
    struct Limit(u8);
    fn within(n: u8, limit: Limit) -> bool {
        n <= limit.0
    }
    let anchor = line!();
    #[ensures(within(ret, limit), "bounded")]
    fn next(limit: Limit) -> u8 {
        limit.0 + 1
    }
    let violation = until_violation(|| next(Limit(1))).unwrap_err();
    assert_eq!(violation.to_string(), report(|| next(Limit(1))));
    assert_eq!(violation.function, "contracts::reports::next");
    assert_eq!((violation.kind, violation.caller), (Kind::Success, None));
    let [case] = violation.cases.as_slice() else {
        panic!("one case failed");
    };
    assert_eq!((case.file.as_str(), case.line), (file!(), anchor + 1));
    assert_eq!(case.message.as_deref(), Some("bounded"));
    assert_eq!(case.literals[0].text, "within(ret, limit)");
    let values = [("ret", "2"), ("limit", "Limit(1)")].map(|(n, v)| (n.into(), v.into()));
    assert_eq!(case.literals[0].values, values);
}

#[test]
fn each_side_of_a_comparison_is_shown_whatever_made_it() {
    use std::time::Duration;
    fn secs(n: u64) -> Duration {
        Duration::from_secs(n)
    }
    #[derive(Debug)]
    struct Big(u64);
    impl PartialEq<u64> for Big {
        fn eq(&self, other: &u64) -> bool {
            self.0 == *other
        }
    }
    fn big(n: u64) -> Big {
        Big(n * 1111)
    }
    #[requires(which != 0 || big(7) == 0)]
    #[requires(which != 1 || names[1] == format!("{}{}", names[0], 5))]
    #[requires(which != 2 || secs(3) * 7 < secs(2) || which > 9)]
    #[requires(which != 3 || !(secs(3) * 5 > secs(2)))]
    #[requires(which != 4 || big(3).0 == *names.iter().map(|_| &8).next().unwrap())]
    fn take(which: u8, names: &[String]) {}
    let names = ["a", "b"].map(String::from);
    let sides = [
        &["big(7) = Big(7777)"][..],
        &[r#"names[1] = "b""#, r#"5) = "a5""#],
        &["secs(3) * 7 = 21s", "secs(2) = 2s"],
        &["secs(3) * 5 = 15s"],
        &["big(3) = Big(3333)", "unwrap() = 8"],
    ];
    for (which, sides) in (0..).zip(sides) {
        let report = report(|| take(which, &names));
        assert!(sides.iter().all(|side| report.contains(side)), "{report}");
    }
}
