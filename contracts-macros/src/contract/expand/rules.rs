//! Inlines the rules that a condition hands to a tracked collection's `every` or `total`.
//!
//! A rule is called from a cached and an uncached loop, and a call costs as much as a small rule.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprMethodCall, parse_quote};

use crate::contract::tokens::find_ident;

const METHODS: [&str; 4] = ["every", "every_with", "total", "total_with"];

/// `tokens` are an expression.
pub(super) fn inline(tokens: TokenStream) -> TokenStream {
    struct Rules;

    impl VisitMut for Rules {
        fn visit_expr_method_call_mut(&mut self, call: &mut ExprMethodCall) {
            let takes_rule = METHODS.iter().any(|it| call.method == it);
            match call.args.last_mut() {
                Some(Expr::Closure(rule)) if takes_rule && rule.attrs.is_empty() => {
                    rule.attrs.push(parse_quote!(#[inline(always)]));
                }
                _ => {}
            }
            visit_mut::visit_expr_method_call_mut(self, call);
        }
    }

    let has_rule = find_ident(tokens.clone(), &|name| METHODS.iter().any(|it| name == it));
    let Some(Ok(mut expr)) = has_rule.map(|_| syn::parse2::<Expr>(tokens.clone())) else {
        return tokens;
    };
    Rules.visit_expr_mut(&mut expr);
    expr.into_token_stream()
}
