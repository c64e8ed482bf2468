//! Refuses `#[invariant]` on a loop before the compiler does, which would take three errors.

use proc_macro2::{Group, TokenStream, TokenTree};
use syn::Error;

use crate::contract::tokens::{group, is_punct, is_word};

pub(in crate::contract) fn starts_loop(token: Option<&TokenTree>) -> bool {
    let keywords = ["for", "while", "loop"];
    is_punct(token, '\'') || keywords.iter().any(|word| is_word(token, word))
}

pub(in crate::contract) fn on_a_loop(span: proc_macro2::Span) -> Error {
    let message = "a contract cannot go on a loop: put `assert!(condition)` at the top of its body";
    Error::new(span, message)
}

/// The body with an error in place of each such attribute.
pub(in crate::contract) fn refuse_loop_invariants(body: &Group) -> Group {
    // The compiler prints a body much faster than a macro can walk it.
    if !body.to_string().contains("invariant(") {
        return body.clone();
    }
    let tokens: Vec<_> = body.stream().into_iter().collect();
    let mut rest = tokens.as_slice();
    let mut stream = TokenStream::new();
    while let [first, after @ ..] = rest {
        rest = after;
        match (first, after) {
            (TokenTree::Group(inner), _) => {
                stream.extend([TokenTree::from(refuse_loop_invariants(inner))])
            }
            (_, [TokenTree::Group(brackets), after @ ..])
                if is_punct(Some(first), '#')
                    && starts_loop(after.first())
                    && is_invariant(brackets) =>
            {
                stream.extend(on_a_loop(brackets.span()).into_compile_error());
                rest = after;
            }
            _ => stream.extend([first.clone()]),
        }
    }
    group(body.delimiter(), body.span(), stream)
}

fn is_invariant(brackets: &Group) -> bool {
    let tokens: Vec<_> = brackets.stream().into_iter().collect();
    matches!(tokens.as_slice(), [.., name, TokenTree::Group(_)] if name.to_string().ends_with("invariant"))
}
