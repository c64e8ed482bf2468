use logic_engine::{Engine, Error};

use crate::{answers, diagnostics};

const PROGRAM: &str =
    "% Où?\nword('café').\nword(naïve).\nword('a\\\nb').\nword(X) :- atom_length('€', X).\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|c| if c == '€' { 0x80 } else { c as u8 })
        .collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let windows = marked.replace('\n', "\r\n");
    vec![
        ("UTF-8", text.into()),
        ("BOM", marked.clone().into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("DOS end of file", format!("{text}\u{1A}").into()),
        ("Latin-1", latin1(text)),
        ("UTF-16LE with CRLF", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without BOM", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without BOM", utf16(text, u16::to_be_bytes)),
        (
            "UTF-32LE",
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ),
    ]
}

fn consult(engine: &mut Engine, bytes: &[u8]) -> Result<(), Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    engine.consult_file(&file)
}

#[test]
fn every_encoding_loads_as_the_clean_file_does() {
    for (name, bytes) in variants(PROGRAM) {
        let mut engine = Engine::new();
        let warnings = engine.capture_warnings();
        consult(&mut engine, &bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            answers(&mut engine, "word(W)"),
            ["W = café", "W = naïve", "W = ab", "W = 1"],
            "{name}"
        );
        assert_eq!(warnings.take(), "", "{name}");
    }
}

#[test]
fn every_encoding_places_an_error_alike() {
    for (name, bytes) in variants("é(a b).\nok.\né(é é).\n") {
        let errors = diagnostics(consult(&mut Engine::new(), &bytes));
        let places: Vec<_> = errors
            .iter()
            .map(|it| (it.line().unwrap(), it.column().unwrap()))
            .collect();
        assert_eq!(places, [(1, 5), (3, 5)], "{name}");
    }
}

#[test]
fn a_script_line_is_skipped() {
    let mut engine = Engine::new();
    consult(&mut engine, b"#!/usr/bin/env -S logic-engine run\nok.").unwrap();
    assert_eq!(answers(&mut engine, "ok"), ["true"]);
}

#[test]
fn damaged_and_binary_files_are_refused_with_the_cause() {
    let truncated = &utf16("\u{FEFF}a.\nb.", u16::to_le_bytes)[..11];
    let cases: [(&[u8], &str); 3] = [
        (
            b"a('\xC3\xA9').\nb('\xE9').",
            "line 2: the file mixes UTF-8 with another encoding",
        ),
        (truncated, "line 2: the file is not valid UTF-16"),
        (b"\x7FELF\x02\x01\0\0", "this is not a text file"),
    ];
    for (bytes, cause) in cases {
        let error = consult(&mut Engine::new(), bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
