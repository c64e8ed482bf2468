//! Refuses contracts that parse but cannot mean what their author wants.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Error, Expr, Ident, ImplItem, ItemImpl, Result};

use super::attribute::Attribute;
use super::item::Sort;
use super::model::{Contract, Layer, Literal, Old, Role, Usage, variable};
use super::only::Only;
use super::parse::Written;
use super::signature::{Function, Shape};
use super::tokens::{bare, is_word};

pub(super) fn is_in_its_place(attributes: &[Attribute], sort: Sort) -> Result<()> {
    for invariant in attributes
        .iter()
        .filter(|it| it.is_condition() && it.is_invariant())
    {
        if sort != Sort::Other && Only::take(&mut invariant.clone())? != Only::default() {
            let message =
                "`only` goes on an impl block or trait, as in `#[invariant(only = mutators)]`";
            return Err(Error::new(invariant.name.span(), message));
        }
    }
    let mut conditions = attributes.iter().filter(|it| it.is_condition());
    match conditions.find(|it| sort != Sort::Function && !it.is_invariant()) {
        Some(Attribute { name, .. }) => Err(Error::new(
            name.span(),
            format!("`#[{name}]` goes on a function or method"),
        )),
        None => Ok(()),
    }
}

pub(super) fn has_no_bounds(written: &Written) -> Result<()> {
    let message = "only the invariant of a struct or enum can have a `where`";
    match written.bounds.first() {
        Some(bounds) => Err(Error::new(bounds.where_token.span, message)),
        None => Ok(()),
    }
}

pub(super) fn check(function: &Function, contract: &Contract) -> Result<()> {
    cases_all_have_calls(&contract.own)?;
    for literal in contract.literals() {
        is_a_test(literal)?;
        if function.is_const() {
            does_not_call(function, &literal.expr)?;
        }
    }
    let layers = contract.layers().into_iter();
    let literals = layers.flat_map(|layer| &layer.entry.literals);
    let olds = &contract.own.olds.0;
    for usage in literals
        .map(|it| &it.usage)
        .chain(olds.iter().map(|it| &it.usage))
    {
        stays_inside(usage)?;
        if let Some(ret) = usage
            .mention("ret")
            .filter(|ret| function.parameter(ret).is_none())
        {
            return Err(result_on_entry(ret));
        }
    }
    olds.iter()
        .try_for_each(|old| is_no_unique_borrow(function, old))?;
    let mut on_exit = contract.own.exit.literals.iter();
    on_exit.try_for_each(|literal| calls_the_result_ret(function, literal))?;
    secrets_exist(function, contract)
}

/// A misspelt name would leave the secret in reports.
fn secrets_exist(function: &Function, contract: &Contract) -> Result<()> {
    let is_known = |name: &str| {
        let mut parameters = function.parameters.iter();
        name == "ret"
            || (name == "self" && contract.block.is_some())
            || parameters.any(|it| it.name == name)
    };
    match contract.secrets.iter().find(|it| !is_known(&it.path[0])) {
        Some(secret) => {
            let message = format!("`{}` is neither a parameter nor `ret`", secret.path[0]);
            Err(Error::new(secret.span, message))
        }
        None => Ok(()),
    }
}

fn is_no_unique_borrow(function: &Function, old: &Old) -> Result<()> {
    let parameter = variable(&old.expr).and_then(|name| function.parameter(name));
    let Some(name) = parameter
        .filter(|it| matches!(it.shape, Shape::Unique(_)))
        .map(|it| &it.name)
    else {
        return Ok(());
    };
    let message = format!(
        "`old({name})` would keep the `&mut` itself, not the value behind it: \
         put what you need inside, as in `old({name}.field)` or `old({name}.clone())`"
    );
    Err(Error::new_spanned(&old.expr, message))
}

/// Other tools call it `result`. Only where that might name a function is it left to the compiler.
fn calls_the_result_ret(function: &Function, literal: &Literal) -> Result<()> {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_expr(&mut self, expr: &Expr) {
            match expr {
                Expr::Call(call) => call.args.iter().for_each(|it| self.visit_expr(it)),
                Expr::MethodCall(call) => {
                    self.visit_expr(&call.receiver);
                    let values = call.args.iter().filter(|it| variable(it).is_none());
                    values.for_each(|it| self.visit_expr(it));
                }
                Expr::Macro(call) if call.mac.path.is_ident("matches") => {
                    self.0 |= is_word(
                        call.mac.tokens.clone().into_iter().next().as_ref(),
                        "result",
                    );
                }
                _ if variable(expr).is_some_and(|name| name == "result") => self.0 = true,
                _ => visit::visit_expr(self, expr),
            }
        }
    }

    let mention = literal.usage.mention("result");
    let Some(name) = mention.filter(|name| function.parameter(name).is_none()) else {
        return Ok(());
    };
    let mut search = Search(false);
    search.visit_expr(&literal.expr);
    match search.0 {
        true => Err(Error::new(
            name.span(),
            "the function's result is called `ret`",
        )),
        false => Ok(()),
    }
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
        .any(|c| c.role.is_alternative());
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
    let is_let = literal.source.starts_with("let ");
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
