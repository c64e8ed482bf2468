//! `a -> b`, which is not Rust.
//!
//! An assignment also binds loosest and groups to the right. So each arrow becomes
//! `= __implies =`, `syn` parses that wherever it stands, and the result becomes `!a || b`.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprBinary, ExprParen, ExprUnary, Token, UnOp};

use super::text::{self, KEYWORDS};
use super::tokens::{bare, group, is_punct, is_word};

const MARKER: &str = "__implies";

/// The tokens with the marker in place of each arrow that is an implication, if there are any.
pub(super) fn mark(stream: TokenStream) -> Option<TokenStream> {
    let tokens: Vec<_> = stream.into_iter().collect();
    let mut replacements = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let before = &tokens[..at];
        match token {
            TokenTree::Punct(minus)
                if minus.as_char() == '-'
                    && minus.spacing() == Spacing::Joint
                    && is_punct(tokens.get(at + 1), '>')
                    && !ends_in_signature(before) =>
            {
                replacements.push((at, quote_spanned!(minus.span()=> = __implies)));
                replacements.push((at + 1, quote_spanned!(minus.span()=> =)));
            }
            TokenTree::Group(inner) if !ends_in_macro_name(before) => {
                if let Some(marked) = mark(inner.stream()) {
                    let marked = group(inner.delimiter(), inner.span(), marked);
                    replacements.push((at, marked.into_token_stream()));
                }
            }
            _ => {}
        }
    }
    if replacements.is_empty() {
        return None;
    }
    let mut pieces: Vec<TokenStream> = tokens.into_iter().map(Into::into).collect();
    for (at, replacement) in replacements {
        pieces[at] = replacement;
    }
    Some(pieces.into_iter().collect())
}

/// Whether an arrow after these tokens leads to a result type.
fn ends_in_signature(before: &[TokenTree]) -> bool {
    let is_in_braces = |token: &TokenTree| matches!(token, TokenTree::Group(inner) if inner.delimiter() == Delimiter::Brace);
    match before {
        [.., last] if is_punct(Some(last), '|') => true,
        [start @ .., TokenTree::Group(_)] => {
            let is_trait =
                |name: &str| ["Fn", "FnMut", "FnOnce"].contains(&name.trim_start_matches("Async"));
            let statement = start.rsplit(|token| is_punct(Some(token), ';') || is_in_braces(token));
            let declares = |pair: &[TokenTree]| {
                is_word(pair.first(), "fn") && matches!(pair[1], TokenTree::Ident(_))
            };
            start
                .last()
                .is_some_and(|last| is_word(Some(last), "fn") || is_trait(&last.to_string()))
                || statement
                    .take(1)
                    .any(|tokens| tokens.windows(2).any(declares))
        }
        _ => false,
    }
}

/// What a macro makes of an arrow is its own business.
fn ends_in_macro_name(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Ident(name), bang]
        if is_punct(Some(bang), '!') && !KEYWORDS.contains(&&*name.to_string()))
}

/// A marked condition as it was written.
pub(super) fn source(condition: &Expr) -> String {
    let text = text::source(bare(condition).to_token_stream());
    match text.contains(MARKER) {
        true => text.replace(&format!("= {MARKER} ="), "->"),
        false => text,
    }
}

/// Turns a marked condition into Rust.
pub(super) fn lower(condition: &mut Expr) {
    struct Lower;

    impl VisitMut for Lower {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            if let Some(lowered) = as_disjunction(expr) {
                *expr = lowered;
            }
            visit_mut::visit_expr_mut(self, expr);
        }
    }

    Lower.visit_expr_mut(condition);
}

/// Whether this `!` stands where the user wrote an arrow, and so negates the arrow's left side.
pub(super) fn is_premise(negation: &ExprUnary) -> bool {
    matches!(negation.op, UnOp::Not(not) if not.span.source_text().is_some_and(|text| text.starts_with('-')))
}

fn as_disjunction(expr: &Expr) -> Option<Expr> {
    let Expr::Assign(outer) = expr else {
        return None;
    };
    let Expr::Assign(inner) = &*outer.right else {
        return None;
    };
    if !matches!(&*inner.left, Expr::Path(name) if name.path.is_ident(MARKER)) {
        return None;
    }
    let span = outer.eq_token.span.resolved_at(Span::mixed_site());
    let operand = |expr: &Expr| {
        Box::new(Expr::Paren(ExprParen {
            attrs: Vec::new(),
            paren_token: syn::token::Paren(span),
            expr: Box::new(bare(expr).clone()),
        }))
    };
    Some(Expr::Binary(ExprBinary {
        attrs: Vec::new(),
        left: Box::new(Expr::Unary(ExprUnary {
            attrs: Vec::new(),
            op: UnOp::Not(Token![!](span)),
            expr: operand(&outer.left),
        })),
        op: BinOp::Or(Token![||](span)),
        right: operand(&inner.right),
    }))
}

#[cfg(test)]
mod tests {
    use quote::ToTokens;

    fn lowered(written: &str) -> String {
        let tokens: proc_macro2::TokenStream = written.parse().unwrap();
        let marked = super::mark(tokens.clone()).unwrap_or(tokens);
        let mut condition = syn::parse2(marked).unwrap();
        assert_eq!(super::source(&condition), written);
        super::lower(&mut condition);
        super::text::source(condition.into_token_stream())
    }

    #[test]
    fn an_arrow_binds_loosest_and_groups_to_the_right() {
        assert_eq!(
            lowered("a || n > 0 -> b -> c"),
            "!(a || n > 0) || (!(b) || (c))"
        );
        assert_eq!(lowered("v.all(|x| f(x) -> b)"), "v.all(|x| !(f(x)) || (b))");
    }

    #[test]
    fn an_arrow_before_a_type_stays() {
        for text in [
            "f(|x| -> bool { x })",
            "f(g as fn(u8) -> u8, h as &dyn Fn() -> u8)",
            "f({ fn g(x: u8) -> u8 { x } g })",
            "m!(a -> b)",
        ] {
            assert_eq!(lowered(text), text);
        }
    }
}
