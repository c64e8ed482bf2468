//! What a wrapper has only under the runtime's feature `profile`.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, UnOp};

use super::check::Check;
use super::wrapper::Wrapper;
use crate::contract::implication::is_premise;
use crate::contract::position::{self, BLANK, fill_in};
use crate::contract::tokens::{bare, code};

const IS_ON: bool = cfg!(feature = "__profile");

/// A file, a line and a text, as the runtime's `profile/declared.rs` reads them.
fn place(span: Span, text: &str) -> TokenStream {
    let [file, line] = position::of(span);
    fill_in(
        &[file, line, text.replace(BLANK, " ")].join("\x1f"),
        &[span],
    )
}

impl Wrapper<'_> {
    pub(super) fn is_profiled(&self) -> bool {
        IS_ON && !self.function.is_const()
    }

    /// Makes the contract known even if it never runs.
    pub(super) fn declaration(&self) -> Option<TokenStream> {
        let (private, function) = (&self.private, self.function);
        self.is_profiled().then(|| {
            let place = match self.contract.inherited.entry.conditions.first() {
                Some(first) if function.name().is_empty() => place(first.span, &first.source),
                _ => place(
                    function.signature.ident.span(),
                    &format!("fn {}", function.name()),
                ),
            };
            code!(#private::submit!(#private::Declared::new(&__CONTRACT, #place));)
        })
    }

    /// `test`, made to note whether it ever holds.
    pub(super) fn premise(&self, test: TokenStream, span: Span, source: &str) -> TokenStream {
        if !self.is_profiled() {
            return test;
        }
        let (private, place) = (&self.private, place(span, source));
        code!(#private::Premise::note(
            {
                static __PREMISE: #private::Premise = #private::Premise::new(&__CONTRACT, #place);
                #private::submit!(&__PREMISE);
                &__PREMISE
            },
            #test,
        ))
    }
}

impl Check<'_> {
    /// The same for each `->` inside a literal, as in a closure.
    pub(super) fn with_premises(&self, tokens: TokenStream) -> TokenStream {
        struct Premises<'a>(&'a Check<'a>);

        impl VisitMut for Premises<'_> {
            fn visit_expr_unary_mut(&mut self, negation: &mut syn::ExprUnary) {
                let source = self.0.source(bare(&negation.expr).to_token_stream());
                visit_mut::visit_expr_unary_mut(self, negation);
                if let (UnOp::Not(not), true) = (negation.op, is_premise(negation)) {
                    let left = &negation.expr;
                    let noted = self.0.wrapper.premise(code!(!!#left), not.span, &source);
                    *negation.expr = Expr::Verbatim(noted);
                }
            }
        }

        let parse = || syn::parse2::<Expr>(tokens.clone());
        let Some(Ok(mut expr)) = self.wrapper.is_profiled().then(parse) else {
            return tokens;
        };
        Premises(self).visit_expr_mut(&mut expr);
        expr.into_token_stream()
    }
}
