//! `return` and `?` inside a closure belong to that closure.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(ret > 0)]
fn digit_sum(words: &[&str]) -> u32 {
    let lead = |word: &&str| {
        if word.starts_with('#') {
            return None;
        }
        word.chars().next()?.to_digit(10)
    };
    words.iter().filter_map(lead).sum()
}

#[test]
fn runs() {
    assert_eq!(digit_sum(&["#9", "", "3", "4"]), 7);
    violates(|| digit_sum(&["#9"]));
}
