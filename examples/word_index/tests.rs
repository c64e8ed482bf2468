use super::*;
use std::collections::BTreeMap;

#[test]
fn counts_as_a_standard_map_does() {
    let words = text::words(str::from_utf8(DEFAULT_FILE.1).unwrap());
    let mut expected = BTreeMap::new();
    for &word in &words {
        *expected.entry(word).or_insert(0) += 1;
    }
    let (mut found, mut found_too) = (Vec::new(), Vec::new());
    let (index, _) = count(&words, add!(plain::insert, Correct), Duration::MAX);
    plain::for_each(&index, &mut |&word, &count| found.push((word, count)));
    let (index, _) = count(
        &words,
        add!(memoized::insert_losing_nothing, Correct),
        Duration::MAX,
    );
    memoized::for_each(&index, &mut |&word, &count| found_too.push((word, count)));
    assert_eq!(found, Vec::from_iter(expected));
    assert_eq!(found, found_too);
}

#[test]
fn the_bug_is_shown_even_if_the_text_does_not_meet_it() {
    let mut out = Vec::new();
    plant_bugs(&["one"], &mut out).unwrap();
    let report = String::from_utf8(out).unwrap();
    assert!(
        report.contains("at right.left.color: expected Black, found Red")
            && report.contains("1 item lost: found 2, expected 3"),
        "{report}"
    );
}

#[test]
fn the_measure_alone_sees_the_colours() {
    let add: Add<_> = add!(memoized::insert_in_one_walk, MissingACase);
    assert!(support::caught(|| drop(count(&["a", "c", "b"], add, Duration::MAX))).is_some());
}

#[test]
fn the_invariant_alone_misses_a_dropped_leaf() {
    let (index, _) = count(
        &["b", "c", "a"],
        add!(plain::insert, DroppingALeaf),
        Duration::MAX,
    );
    assert_eq!(plain::get(&index, &"c"), None);
}

#[test]
fn encodings_and_line_ends_give_the_same_words() {
    let clean = "Café au lait,\ncafé noir\n";
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{clean}");
    for bytes in [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r\n").trim_end().into(),
        clean.replace('é', "e\u{301}").into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ] {
        let (text, _) = text::decode(&bytes).unwrap();
        assert_eq!(text::words(&text), ["café", "au", "lait", "café", "noir"]);
    }
}

#[test]
fn other_files_are_refused_with_the_cause() {
    assert!(
        text::decode(b"a b c d\0")
            .unwrap_err()
            .contains("line 1 has a NUL")
    );
    assert!(
        text::decode(b"caf\xc3\xa9\nna\xefve")
            .unwrap_err()
            .contains("line 2 has a byte")
    );
    assert!(
        text::decode(b"one\ntwo\0\0three")
            .unwrap_err()
            .contains("line 2 has a NUL")
    );
    assert!(
        text::decode(b"\xff\xfea\0b")
            .unwrap_err()
            .contains("UTF-16LE")
    );
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bugs() {
    let calls = |balancing| {
        contracts_runtime::explore! {
            let mut index = None;
            (word: String) => index = Some(memoized::insert_losing_nothing(&index, word, (), balancing)),
        }
    };
    let finds = |bug, report| support::explore(calls(Balancing::Correct), calls(bug), report);
    finds(Balancing::MissingACase, "`outline` gave None");
    finds(Balancing::DroppingALeaf, "item lost");
}
