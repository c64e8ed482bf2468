//! How atoms and numbers are spelled.

use std::borrow::Cow;
use std::fmt::Write;

use super::chars::{self, LETTER_ESCAPES};

/// Spells an atom so that it reads back, quoting it only if it must.
pub(crate) fn quote_atom(name: &str) -> Cow<'_, str> {
    if reads_unquoted(name) {
        return name.into();
    }
    let mut text = String::from('\'');
    for c in name.chars() {
        if let Some(&(letter, _)) = LETTER_ESCAPES.iter().find(|(_, escaped)| *escaped == c) {
            text.extend(['\\', letter]);
        } else if c == '\'' || c == '\\' {
            text.extend(['\\', c]);
        } else if c.is_control() {
            let _ = write!(text, "\\x{:X}\\", u32::from(c));
        } else {
            text.push(c);
        }
    }
    text.push('\'');
    text.into()
}

fn reads_unquoted(name: &str) -> bool {
    match name {
        "[]" | "{}" | "!" | ";" => true,
        "" | "." => false,
        _ if name.starts_with(chars::starts_name) => name.chars().all(chars::is_alphanumeric),
        _ => name.chars().all(chars::is_symbol) && !name.starts_with("/*"),
    }
}

/// The shortest digits that read back as `x`, always with a fraction.
pub(crate) fn format_float(x: f64) -> String {
    if !x.is_finite() {
        return x.to_string().to_lowercase();
    }
    if x == 0.0 || (1e-4..1e15).contains(&x.abs()) {
        return format!("{x:?}");
    }
    let text = format!("{x:e}");
    let fraction = if text.contains('.') { "" } else { ".0" };
    let sign = if text.contains("e-") { "" } else { "+" };
    text.replace('e', &format!("{fraction}e{sign}"))
}

/// `A` to `Z`, then `A1` to `Z1`, and so on.
pub(crate) fn variable_letter(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    match number / 26 {
        0 => letter.to_string(),
        round => format!("{letter}{round}"),
    }
}
