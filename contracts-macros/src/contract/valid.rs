//! Refuses contracts that parse but cannot mean what their author wants.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Error, Expr, Ident, ImplItem, ItemImpl, Result};

use super::model::{Contract, Layer, Literal, Role, Usage, variable};
use super::signature::Function;
use super::tokens::bare;

pub(super) fn check(function: &Function, contract: &Contract) -> Result<()> {
    cases_all_have_calls(&contract.own)?;
    for literal in contract.literals() {
        is_a_test(literal)?;
        if function.is_const() {
            does_not_call(function, &literal.expr)?;
        }
    }
    let entry = [&contract.invariant.entry, &contract.own.entry];
    let literals = entry.into_iter().flat_map(|phase| &phase.literals);
    let olds = contract.own.olds.0.iter().map(|old| &old.usage);
    for usage in literals.map(|literal| &literal.usage).chain(olds) {
        stays_inside(usage)?;
        if let Some(ret) = usage.mention("ret")
            && function.parameter(ret).is_none()
        {
            return Err(result_on_entry(ret));
        }
    }
    Ok(())
}

pub(super) fn result_on_entry(ret: &Ident) -> Error {
    let message = "this is evaluated on entry, before there is a result: \
                   `ret` belongs in `success` or `#[ensures]`, outside `old()`";
    Error::new(ret.span(), message)
}

fn cases_all_have_calls(layer: &Layer) -> Result<()> {
    let mut successes = layer.exit.conditions.iter();
    let open = successes.find(|condition| condition.role == Role::Unconditional);
    let restricts = layer
        .entry
        .conditions
        .iter()
        .any(|c| c.role != Role::Always);
    match open {
        Some(open) if restricts => Err(Error::new(
            open.span,
            "a `#[pred]` without `calls` admits every call, which voids the `calls` of the others: \
             write `#[ensures(..)]` for what holds in every case, or `calls = true` to admit every call",
        )),
        _ => Ok(()),
    }
}

fn is_a_test(literal: &Literal) -> Result<()> {
    // Not only `Expr::Let`: `let x = 0..9` parses as a range.
    let first = literal.expr.to_token_stream().into_iter().next();
    let is_let = matches!(first, Some(TokenTree::Ident(word)) if word == "let");
    let message = match &literal.expr {
        _ if is_let => "`let` is not a `bool`: write `matches!(value, pattern if guard)`",
        Expr::Assign(_) => "expected a condition, found an assignment: compare with `==`",
        Expr::Closure(_) => "expected a condition, found a closure: the result is called `ret`",
        _ => return stays_inside(&literal.usage),
    };
    Err(Error::new_spanned(&literal.expr, message))
}

pub(super) fn stays_inside(usage: &Usage) -> Result<()> {
    let Some((span, what)) = usage.escape else {
        return Ok(());
    };
    let message =
        format!("a condition cannot use {what}: it must run to its end and give a `bool`");
    Err(Error::new(span, message))
}

/// An attribute on an impl block never sees the methods that a macro in it expands to.
pub(super) fn writes_out_its_methods(block: &ItemImpl, advice: &str) -> Result<()> {
    let Some(call) = block
        .items
        .iter()
        .find(|item| matches!(item, ImplItem::Macro(_)))
    else {
        return Ok(());
    };
    let message = format!("methods that this macro writes would go unchecked: {advice}");
    Err(Error::new_spanned(call, message))
}

/// A `const fn` has no thread-local state with which to stop such a recursion.
fn does_not_call(function: &Function, condition: &Expr) -> Result<()> {
    struct Calls<'a> {
        name: String,
        is_method: bool,
        found: Option<&'a Expr>,
    }

    impl<'a> Visit<'a> for Calls<'a> {
        fn visit_expr(&mut self, expr: &'a Expr) {
            let recurses = match expr {
                Expr::MethodCall(call) => {
                    call.method == self.name
                        && variable(&call.receiver).is_some_and(|v| v == "self")
                }
                Expr::Call(call) => {
                    let path = super::text::source(bare(&call.func).to_token_stream());
                    path.strip_prefix("Self::") == Some(&self.name)
                        || (!self.is_method && path == self.name)
                }
                _ => false,
            };
            if recurses {
                self.found.get_or_insert(expr);
            }
            visit::visit_expr(self, expr);
        }
    }

    let mut calls = Calls {
        name: function.name(),
        is_method: function.signature.receiver().is_some(),
        found: None,
    };
    calls.visit_expr(condition);
    let Some(call) = calls.found else {
        return Ok(());
    };
    let message = format!(
        "this condition is checked in `const fn {}` and calls it, which would never end: \
         call a function that has no contract",
        calls.name
    );
    Err(Error::new_spanned(call, message))
}
