//! Prepares the rules that a condition hands to a tracked collection's `every` or `total`.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprMethodCall, Stmt, parse_quote};

use super::elements::{showing_entry, trail_in_rule};
use crate::contract::text;
use crate::contract::tokens::{bare, code, find_ident};

const METHODS: [&str; 4] = ["every", "every_with", "total", "total_with"];

/// `tokens` are an expression.
pub(super) fn prepare(tokens: TokenStream, private: &TokenStream) -> TokenStream {
    let has_rule = find_ident(tokens.clone(), &|name| METHODS.iter().any(|it| name == it));
    let Some(Ok(mut expr)) = has_rule.map(|_| syn::parse2::<Expr>(tokens.clone())) else {
        return tokens;
    };
    Rules { private }.visit_expr_mut(&mut expr);
    expr.into_token_stream()
}

struct Rules<'a> {
    private: &'a TokenStream,
}

impl VisitMut for Rules<'_> {
    fn visit_expr_method_call_mut(&mut self, call: &mut ExprMethodCall) {
        let (takes_rule, is_every) = (METHODS.iter().any(|it| call.method == it), is_every(call));
        let Some(Expr::Closure(rule)) = call.args.last_mut().filter(|_| takes_rule) else {
            return visit_mut::visit_expr_method_call_mut(self, call);
        };
        // It is called from a cached and an uncached loop, and a call costs as much as a small rule.
        if rule.attrs.is_empty() {
            rule.attrs.push(parse_quote!(#[inline(always)]));
        }
        // Another type's method of that name takes no view.
        match is_every && rule.inputs.len() > 1 {
            true => self.name_parts(&mut rule.body, false),
            false => self.visit_expr_mut(&mut rule.body),
        }
        self.visit_expr_mut(&mut call.receiver);
    }
}

impl Rules<'_> {
    /// Makes each part whose being false makes the rule false tell a report so.
    fn name_parts(&mut self, expr: &mut Expr, is_one_of_several: bool) {
        let mut in_tail = |block: &mut syn::Block, is_one_of_several| {
            if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
                self.name_parts(last, is_one_of_several);
            }
        };
        match expr {
            Expr::Block(it) => in_tail(&mut it.block, is_one_of_several),
            Expr::If(it) => {
                in_tail(&mut it.then_branch, true);
                it.else_branch
                    .iter_mut()
                    .for_each(|it| self.name_parts(&mut it.1, true));
            }
            Expr::Match(it) => it
                .arms
                .iter_mut()
                .for_each(|it| self.name_parts(&mut it.body, true)),
            Expr::Paren(it) => self.name_parts(&mut it.expr, is_one_of_several),
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.name_parts(&mut both.left, true);
                self.name_parts(&mut both.right, true);
            }
            // It is reached only when all the rest has failed.
            Expr::Binary(both) if matches!(both.op, BinOp::Or(_)) => {
                self.name_parts(&mut both.right, is_one_of_several);
            }
            Expr::Lit(_) | Expr::Return(_) => {}
            Expr::Macro(call) if !call.mac.path.is_ident("matches") => {}
            part => self.name_part(part, is_one_of_several),
        }
    }

    fn name_part(&mut self, part: &mut Expr, is_one_of_several: bool) {
        let (private, source) = (self.private, text::source(part.to_token_stream()));
        self.visit_expr_mut(part);
        trail_in_rule(part, private);
        let mut test = part.to_token_stream();
        let inner = match part {
            Expr::MethodCall(call) if is_every(call) && is_element(&call.receiver) => {
                Some(&call.receiver)
            }
            _ => None,
        };
        if let Some(collection) = inner {
            test = showing_entry(test, collection.to_token_stream(), private);
        }
        let name = is_one_of_several.then(|| code!(|| #private::part_failed(#source)));
        if inner.is_some() || name.is_some() {
            *part = Expr::Verbatim(code!((#test #name)));
        }
    }
}

fn is_every(call: &ExprMethodCall) -> bool {
    call.method == "every" || call.method == "every_with"
}

/// Whether it only names a place, and so can be evaluated again.
fn is_element(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(_) => true,
        Expr::Field(it) => is_element(&it.base),
        Expr::Index(it) => is_element(&it.expr) && is_element(&it.index),
        _ => false,
    }
}
