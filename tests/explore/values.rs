//! The values that steps get.

use contracts_runtime::explore;

/// One seed could be lucky, so several are tried.
macro_rules! assert_reached {
    ($($values:tt => $condition:expr,)*) => {$(
        for seed in 0..3 {
            let explorer = explore!($values => assert!(!$condition));
            let failure = explorer.seed(seed).calls(20_000).find();
            assert!(failure.is_some(), "{}", stringify!($condition));
        }
    )*};
}

#[test]
fn numbers_reach_their_limits() {
    assert_reached! {
        (n: u64) => (n == u64::MAX),
        (n: u128) => (n == u128::MAX),
        (n: i64) => (n == i64::MIN),
        (n: isize) => (n == isize::MAX),
        (n: i32) => (n == -1),
        (n: u32) => (n == 65_536),
        (x: f64) => x.is_nan(),
        (x: f32) => (x == f32::NEG_INFINITY),
        (it: (u8, Option<i64>)) => (it.1 == Some(i64::MIN)),
        (it: Vec<u32>) => (it.len() > 9 && it.contains(&u32::MAX)),
        (n in i128::MIN..=i128::MAX) => (n == i128::MAX),
        (n in -5_000_000..5_000_000) => (n == -5_000_000),
    }
}

#[test]
fn text_is_empty_long_and_multi_byte() {
    assert_reached! {
        (text: String) => text.is_empty(),
        (text: String) => (text.len() > 1000),
        (text: &str) => text.chars().any(|it| it.len_utf8() == 4),
        (text: Box<str>) => text.contains("\r\n"),
        (text: Option<String>) => text.is_some_and(|it| !it.is_ascii()),
        (bytes: &[u8]) => (bytes.len() > 20 && str::from_utf8(bytes).is_err()),
        (it: char) => (it.len_utf8() == 3),
    }
}

#[test]
fn a_value_stays_in_its_range() {
    explore! {
        (low: i8, high: i8, n in low..high) => assert!(low <= n && n < high),
        (low: u64, n in low..=u64::MAX) => assert!(low <= n),
        (it in '\u{d7fe}'..='\u{e001}') => assert!(('\u{d7fe}'..='\u{e001}').contains(&it)),
    }
    .seed(0)
    .calls(5000)
    .run();
}
