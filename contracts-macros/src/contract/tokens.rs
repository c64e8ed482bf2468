//! Small operations on raw tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::Expr;

/// A name that the user's code can neither see nor shadow.
pub(super) fn hidden(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// `quote!` for generated code: its variables and labels are hygienic, and lints pass over it.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}
pub(super) use code;

pub(super) fn group(delimiter: Delimiter, span: Span, stream: TokenStream) -> Group {
    let mut group = Group::new(delimiter, stream);
    group.set_span(span);
    group
}

pub(super) fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

pub(super) fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// The top-level tokens, looking through a `macro_rules!` fragment that wraps them all.
pub(super) fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<_> = stream.into_iter().collect();
    match tokens.as_slice() {
        [TokenTree::Group(only)] if only.delimiter() == Delimiter::None => flatten(only.stream()),
        _ => tokens,
    }
}

/// The first identifier, at any depth, that passes the test.
pub(super) fn find_ident(stream: TokenStream, test: &impl Fn(&Ident) -> bool) -> Option<Ident> {
    stream.into_iter().find_map(|token| match token {
        TokenTree::Ident(ident) => test(&ident).then_some(ident),
        TokenTree::Group(group) => find_ident(group.stream(), test),
        _ => None,
    })
}

pub(super) fn mentions(stream: TokenStream, name: &Ident) -> bool {
    find_ident(stream, &|ident| ident == name).is_some()
}

pub(super) fn mentions_word(stream: TokenStream, word: &str) -> bool {
    find_ident(stream, &|ident| ident == word).is_some()
}

/// Whether a procedural macro wrote this word: the source says something else in its place.
pub(super) fn is_generated(word: &Ident) -> bool {
    word.span().source_text().is_some_and(|text| *word != text)
}

/// The same tokens in the same places, but as if this macro had written them.
pub(super) fn as_generated(stream: TokenStream) -> TokenStream {
    let respan = |mut token: TokenTree| {
        let span = token.span().resolved_at(Span::mixed_site());
        match &token {
            TokenTree::Group(inner) => {
                return group(inner.delimiter(), span, as_generated(inner.stream())).into();
            }
            TokenTree::Ident(name) if name == "$crate" => {}
            _ => token.set_span(span),
        }
        token
    };
    stream.into_iter().map(respan).collect()
}

/// Replaces identifiers at any depth, except where they begin a path, as `self` may.
pub(super) fn substitute(
    stream: TokenStream,
    replacement: &impl Fn(&Ident) -> Option<TokenTree>,
) -> TokenStream {
    let tokens: Vec<_> = stream.into_iter().collect();
    let begins_path = |at: usize| (1..=2).all(|ahead| is_punct(tokens.get(at + ahead), ':'));
    let replace = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(ident) if !begins_path(at) => {
            replacement(ident).unwrap_or_else(|| token.clone())
        }
        TokenTree::Group(inner) => {
            let stream = substitute(inner.stream(), replacement);
            group(inner.delimiter(), inner.span(), stream).into()
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(replace).collect()
}

/// Puts real parentheses around `$x:expr` fragments that have operators. The compiler
/// ignores the invisible ones once a procedural macro has taken the tokens apart.
pub(super) fn parenthesize_fragments(stream: TokenStream) -> TokenStream {
    if !has_fragment(&stream) {
        return stream;
    }
    let protect = |token| {
        let TokenTree::Group(inner) = token else {
            return token;
        };
        let stream = parenthesize_fragments(inner.stream());
        if inner.delimiter() == Delimiter::None && has_loose_operator(&stream) {
            let span = inner.span().resolved_at(Span::mixed_site());
            return group(Delimiter::Parenthesis, span, stream).into();
        }
        group(inner.delimiter(), inner.span(), stream).into()
    };
    stream.into_iter().map(protect).collect()
}

fn has_fragment(stream: &TokenStream) -> bool {
    stream.clone().into_iter().any(|token| match token {
        TokenTree::Group(inner) => {
            inner.delimiter() == Delimiter::None || has_fragment(&inner.stream())
        }
        _ => false,
    })
}

fn has_loose_operator(fragment: &TokenStream) -> bool {
    matches!(
        syn::parse2(fragment.clone()),
        Ok(Expr::Binary(_)
            | Expr::Unary(_)
            | Expr::Cast(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::RawAddr(_)
            | Expr::Closure(_)
            | Expr::Struct(_))
    )
}

/// The expression inside any parentheses.
pub(super) fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}
