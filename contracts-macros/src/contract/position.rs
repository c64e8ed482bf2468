//! Where something is written, which only Rust 1.88 and later will tell a macro.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::tokens::code;

/// Stands in a text for the file, and then for the line, of a span.
pub(super) const BLANK: char = '\x1b';

/// The compiler's own methods take precedence over these, where they are stable.
#[allow(dead_code)]
trait Unknown {
    fn file(&self) -> String {
        String::new()
    }

    fn line(&self) -> usize {
        0
    }
}

impl Unknown for proc_macro::Span {}

#[allow(unstable_name_collisions, clippy::incompatible_msrv)]
fn file_and_line(span: Span) -> Option<[String; 2]> {
    // Outside the compiler, as under a fuzzer, tokens have no place.
    let span = proc_macro::is_available().then(|| span.unwrap())?;
    let line = span.line();
    (line > 0).then(|| [span.file(), line.to_string()])
}

/// The file and line, or blanks.
pub(super) fn of(span: Span) -> [String; 2] {
    file_and_line(span).unwrap_or_else(|| [BLANK.into(), BLANK.into()])
}

/// A string constant, with each span's two blanks filled in if it has any.
pub(super) fn fill_in(text: &str, spans: &[Span]) -> TokenStream {
    if !text.as_bytes().contains(&(BLANK as u8)) {
        return text.into_token_stream();
    }
    let mut pieces = text.split(BLANK);
    let first = pieces.next().unwrap_or_default();
    // These take longer to compile. They tell where the whole call is, so it has no path of ours.
    let macros = spans
        .iter()
        .filter(|span| file_and_line(**span).is_none())
        .flat_map(|span| {
            let span = *span;
            [
                quote_spanned!(span=> file!()),
                quote_spanned!(span=> line!()),
            ]
        });
    let rest = macros
        .zip(pieces)
        .map(|(value, piece)| code!(#value, #piece));
    code!(::core::concat!(#first #(, #rest)*))
}
