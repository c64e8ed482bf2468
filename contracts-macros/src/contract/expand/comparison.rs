//! Makes a comparison leave behind what its sides came to.
//!
//! A primitive is copied as it passes. Any other value may borrow from a temporary, so it is
//! formatted there and then, if the comparison goes wrong.

use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{Expr, ExprBinary, UnOp, parse_quote_spanned};

use super::evidence::Evidence;
use crate::contract::model::{Effect, is_constant, variable};
use crate::contract::tokens::{bare, code, group, hidden};

/// A side that is evaluated ahead of the comparison, into a tuple of one.
struct Hoisted {
    name: Ident,
    value: TokenStream,
    is_borrowed: bool,
    /// A statement that offers it to a report.
    note: TokenStream,
}

impl Evidence<'_> {
    pub(super) fn comparison(&mut self, at: usize, both: &ExprBinary) -> TokenStream {
        let (mut hoisted, op) = (Vec::new(), both.op);
        let [left, right] =
            [&both.left, &both.right].map(|side| match self.check.reads_secret(side) {
                true => self.check.resolve(side.to_token_stream()),
                false => self.side(at, side, &mut hoisted),
            });
        if hoisted.is_empty() {
            return code!(#left #op #right);
        }
        let notes = hoisted.iter().map(|it| &it.note);
        let test = match self.check.phase.literals[at].negated {
            true => code!(#left #op #right && { #(#notes)* true }),
            false => code!(#left #op #right || { #(#notes)* false }),
        };
        // The other side may need what a borrow would hold.
        hoisted.sort_by_key(|it| it.is_borrowed);
        // A `match` keeps alive the temporaries that a side borrows from.
        let bind = |inner, Hoisted { name, value, .. }| code!(match (#value,) { #name => #inner });
        hoisted.into_iter().rfold(test, bind)
    }

    /// What takes the place of one side.
    fn side(&mut self, at: usize, side: &Expr, hoisted: &mut Vec<Hoisted>) -> TokenStream {
        let (check, private) = (self.check, &self.check.wrapper.private);
        // Clippy would ask for `is_none()`, whose report cannot show what was there instead.
        if let Some(none) = variable(side).filter(|name| *name == "None") {
            let generated = none.span().resolved_at(Span::call_site());
            return Ident::new("None", generated).into_token_stream();
        }
        // It may be a packed field, or one that cannot be moved, so what it is part of is shown.
        let mut rebuilt = side.clone();
        let whole = whole_of(&mut rebuilt);
        let tokens = whole.to_token_stream();
        let source = || check.source(tokens.clone());
        let is_borrowed = matches!(whole, Expr::Index(_) | Expr::Macro(_));
        if !(is_borrowed || is_computed(whole)) {
            if is_constant(side) && variable(side).and_then(|it| check.shape(it)).is_none() {
                self.show(source(), code!(#private::Show(&#side).value()));
            }
            return check.resolve(side.to_token_stream());
        }

        let (source, mut value) = (source(), check.resolve(tokens.clone()));
        let effect = Effect::of(whole, &|name| check.shape(name));
        // Nothing can have changed such a length by the time of a report.
        if effect == Effect::None && check.effect != Effect::Any && is_length(whole) {
            self.show(source, value);
            return check.resolve(side.to_token_stream());
        }
        let is_primitive =
            effect != Effect::Any || is_length(whole) || matches!(whole, Expr::Cast(_));
        // Formatting that keeps being in vain stops, and a copy does not.
        let is_kept = !is_borrowed && (is_primitive || !self.is_decisive(at));
        let seen = is_kept.then(|| self.new_variable(code!(#private::Operand::Unknown)));
        let (first, last) = ends(tokens);
        if let Some(seen) = &seen {
            // As a bare argument, a block's braces would be called needless.
            let argument = if matches!(whole, Expr::Block(_)) {
                code!((#value))
            } else {
                value
            };
            let (seen, argument) = (parenthesized(seen, first), parenthesized(argument, last));
            value = code!(#seen.keep #argument);
        }
        let index = self.values.len();
        self.show(
            source,
            seen.as_ref()
                .map_or_else(|| code!(()), Ident::to_token_stream),
        );
        *whole = if is_primitive {
            Expr::Verbatim(value)
        } else {
            let name = hidden(&format!("side_{index}"));
            let mut note =
                code!(#private::operand_failed(#index, #private::Show(&#name.0).value()););
            if let Some(seen) = seen {
                note = code!(if #seen.is_unknown() { #note });
            }
            let (tuple, field) = (
                parenthesized(&name, first),
                syn::Index {
                    index: 0,
                    span: last,
                },
            );
            let borrow = is_borrowed.then(|| code!(&));
            hoisted.push(Hoisted {
                name,
                value: code!(#borrow #value),
                is_borrowed,
                note,
            });
            match is_borrowed {
                true => parse_quote_spanned!(first=> * #tuple.#field),
                false => Expr::Verbatim(code!(#tuple.#field)),
            }
        };
        rebuilt.into_token_stream()
    }
}

/// What a side takes a field of, borrows or dereferences.
fn whole_of(side: &mut Expr) -> &mut Expr {
    let is_part = matches!(side, Expr::Paren(_) | Expr::Group(_) | Expr::Field(_))
        || matches!(side, Expr::Reference(it) if it.mutability.is_none())
        || matches!(side, Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)));
    match (is_part, side) {
        (true, Expr::Paren(it)) => whole_of(&mut it.expr),
        (true, Expr::Group(it)) => whole_of(&mut it.expr),
        (true, Expr::Field(it)) => whole_of(&mut it.base),
        (true, Expr::Reference(it)) => whole_of(&mut it.expr),
        (true, Expr::Unary(it)) => whole_of(&mut it.expr),
        (_, whole) => whole,
    }
}

/// What starts and ends at these places is underlined in an error as the user's expression would be.
fn ends(tokens: TokenStream) -> (Span, Span) {
    let mut spans = tokens.into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

fn parenthesized(tokens: impl ToTokens, span: Span) -> TokenStream {
    group(Delimiter::Parenthesis, span, tokens.into_token_stream()).into_token_stream()
}

fn is_computed(expr: &Expr) -> bool {
    match expr {
        Expr::MethodCall(_) | Expr::Binary(_) | Expr::Cast(_) => true,
        Expr::Block(_) | Expr::Unsafe(_) | Expr::If(_) | Expr::Match(_) => true,
        Expr::Unary(unary) => !matches!(bare(&unary.expr), Expr::Lit(_)),
        // `Some(1)` and its kind say what they are.
        Expr::Call(call) => !matches!(bare(&call.func), Expr::Path(callee) if is_type_name(callee)),
        _ => false,
    }
}

fn is_length(expr: &Expr) -> bool {
    matches!(expr, Expr::MethodCall(call) if call.method == "len")
}

fn is_type_name(path: &syn::ExprPath) -> bool {
    let last = path.path.segments.last();
    last.is_some_and(|last| last.ident.to_string().starts_with(char::is_uppercase))
}
