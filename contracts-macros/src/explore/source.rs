//! Gives parts of the input as they were spaced.
//!
//! Tokens print well only until they are taken apart, so each part is looked up in the whole.

use proc_macro2::TokenStream;
use quote::ToTokens;

pub(super) struct Source {
    /// What comes after the last part that was asked for.
    rest: String,
}

impl Source {
    pub fn new(input: &TokenStream) -> Self {
        let rest = input.to_string();
        Source { rest }
    }

    /// Parts must be asked for in the order in which they were written.
    pub fn text_of(&mut self, part: &impl ToTokens) -> String {
        let printed = part.to_token_stream().to_string();
        let wanted: String = printed.split_whitespace().collect();
        let visible = self.rest.char_indices().filter(|it| !it.1.is_whitespace());
        let (offsets, rest): (Vec<_>, String) = visible.unzip();
        let Some(found) = rest.find(&wanted).filter(|_| !wanted.is_empty()) else {
            return printed;
        };
        let first = rest[..found].chars().count();
        let end = offsets.get(first + wanted.chars().count());
        let after = self.rest.split_off(*end.unwrap_or(&self.rest.len()));
        let before = std::mem::replace(&mut self.rest, after);
        let text = before[offsets[first]..].trim_end();
        // The compiler breaks long lines anywhere, but a break in a string is the user's.
        match has_break_in_literal(part.to_token_stream()) {
            true => text.to_owned(),
            false => text.lines().map(str::trim).collect::<Vec<_>>().join(" "),
        }
    }
}

fn has_break_in_literal(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Group(group) => has_break_in_literal(group.stream()),
        other => other.to_string().contains('\n'),
    })
}
