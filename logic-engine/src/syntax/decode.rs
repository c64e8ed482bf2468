//! Turns the bytes of a source file into text, however an editor saved it.

use std::borrow::Cow;

/// Why some bytes are not source text.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct DecodeError {
    pub line: usize,
    pub reason: &'static str,
}

/// Decodes UTF-8, UTF-16 or UTF-32, and falls back on Latin-1.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        // Source starts with a Latin character, so a zero byte gives away UTF-16 that has no mark.
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes)?,
    };
    match text.find('\0') {
        Some(at) => Err(error_after(
            &text[..at],
            "a NUL byte: this is not a text file",
        )),
        None => Ok(text),
    }
}

/// Drops a byte-order mark, a DOS end-of-file mark and a `#!` line, and ends lines with `\n`.
pub(crate) fn normalize(text: &str) -> Cow<'_, str> {
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\u{1A}');
    let mut text = Cow::Borrowed(text);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.starts_with("#!") {
        text.to_mut().replace_range(..1, "%");
    }
    text
}

fn error_after(before: &str, reason: &'static str) -> DecodeError {
    let line = 1 + before.matches('\n').count();
    DecodeError { line, reason }
}

fn utf8_or_latin1(bytes: &[u8]) -> Result<String, DecodeError> {
    let error = match str::from_utf8(bytes) {
        Ok(text) => return Ok(text.to_owned()),
        Err(error) => error,
    };
    // Reading a damaged UTF-8 file as Latin-1 would silently change its other atoms.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) && !bytes.contains(&0) {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let reason = "the file mixes UTF-8 with another encoding: save it as UTF-8";
        return Err(error_after(&before, reason));
    }
    Ok(bytes.iter().map(|&byte| latin1(byte)).collect())
}

/// Windows puts printable characters where Latin-1 has control codes that no source uses.
fn latin1(byte: u8) -> char {
    const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    byte.checked_sub(0x80)
        .and_then(|index| WINDOWS_1252.chars().nth(index.into()))
        .unwrap_or(byte.into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().map(|&pair| unit(pair))).map(Result::ok);
    collect(chars, rest, "the file is not valid UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    let chars = units.iter().map(|&quad| char::from_u32(unit(quad)));
    collect(chars, rest, "the file is not valid UTF-32")
}

fn collect(
    chars: impl Iterator<Item = Option<char>>,
    stray_bytes: &[u8],
    reason: &'static str,
) -> Result<String, DecodeError> {
    let mut text = String::new();
    for char in chars {
        text.push(char.ok_or_else(|| error_after(&text, reason))?);
    }
    match stray_bytes {
        [] => Ok(text),
        _ => Err(error_after(&text, reason)),
    }
}
