//! Reads a text file however it was saved, and splits it into words.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// The text, and the name of its encoding if that had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>), String> {
    let (encoding, body, is_guess) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (encoding, &bytes[length..], false),
        None => match unmarked_utf16(bytes) {
            Some(encoding) => (encoding, bytes, true),
            None if str::from_utf8(bytes).is_ok() => (UTF_8, bytes, false),
            None => (legacy(bytes)?, bytes, true),
        },
    };
    let text =
        (encoding.decode_without_bom_handling_and_without_replacement(body)).ok_or_else(|| {
            format!(
                "it starts as {}, but is not valid in that encoding",
                encoding.name()
            )
        })?;
    if let Some(at) = text.find('\0') {
        let line = text[..at].lines().count().max(1);
        return Err(format!(
            "line {line} has a NUL, so this is not text in UTF-8, UTF-16 or Windows-1252"
        ));
    }
    Ok((text.into_owned(), is_guess.then(|| encoding.name())))
}

/// Text in a one-byte encoding hardly ever has a valid UTF-8 sequence by chance.
fn legacy(bytes: &[u8]) -> Result<&'static Encoding, String> {
    if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return Ok(WINDOWS_1252);
    }
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = 1 + valid.matches('\n').count();
    Err(format!(
        "it is partly UTF-8, but line {line} has a byte that is not; save it in one encoding"
    ))
}

/// Spaces and line ends, in any script, leave a zero in the same half of their pair of bytes.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| {
        bytes
            .iter()
            .skip(half)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let breaks = bytes.iter().filter(|byte| b" \n".contains(byte)).count();
    match (zeros(0), zeros(1)) {
        (first, second) if 2 * first.max(second) < breaks => None,
        (first, second) if first > 4 * second => Some(UTF_16BE),
        (first, second) if second > 4 * first => Some(UTF_16LE),
        _ => None,
    }
}

/// The words, in lower case and composed form, so that equal words compare equal.
pub fn words(text: &str) -> Vec<&'static str> {
    // A measure's summary holds keys, and must be `'static`.
    let text: &'static str = text.to_lowercase().nfc().collect::<String>().leak();
    text.unicode_words().collect()
}
