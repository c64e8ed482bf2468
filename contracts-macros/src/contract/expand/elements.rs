//! Makes an `all` or `any` leave behind the element at which it stopped.

use proc_macro2::TokenStream;
use syn::{BinOp, Expr, Stmt, UnOp};

use crate::contract::tokens::{bare, code};

/// Methods that by convention make an `Iterator`. Another kind of thing may have an `all` too.
const SOURCES: &[&str] = &[
    "iter",
    "into_iter",
    "keys",
    "values",
    "chars",
    "char_indices",
    "bytes",
    "lines",
    "split",
    "split_whitespace",
    "windows",
    "chunks",
    "chunks_exact",
    "range",
];

/// Methods that make one `Iterator` of another.
const ADAPTERS: &[&str] = &[
    "chain",
    "cloned",
    "copied",
    "enumerate",
    "filter",
    "filter_map",
    "flat_map",
    "flatten",
    "map",
    "rev",
    "skip",
    "skip_while",
    "step_by",
    "take",
    "take_while",
    "zip",
];

/// The literal with that trail, if it is an `all`, or an `any` that is `negated`.
pub(super) fn with_trail(literal: &Expr, negated: bool, private: &TokenStream) -> Option<Expr> {
    let method = if negated { "any" } else { "all" };
    is_iteration(literal, method).then(|| {
        let mut literal = literal.clone();
        trail(&mut literal, method, (0, false), private);
        literal
    })
}

/// The same for a part of a rule, which a report asks about only at the element that it names.
pub(super) fn trail_in_rule(part: &mut Expr, private: &TokenStream) {
    match part {
        Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => {
            trail(&mut it.expr, "any", (0, true), private)
        }
        _ => trail(part, "all", (0, true), private),
    }
}

/// `test`, an `every` on this collection, made to show the key and element at which it fails.
pub(super) fn showing_entry(
    test: TokenStream,
    collection: TokenStream,
    private: &TokenStream,
) -> TokenStream {
    let show = code!(#private::Show(&#collection));
    code!(#test || { #show.failed_key(); #show.failed_element(); false })
}

/// Goes on into the closure, wherever an inner iteration decides the outer one.
fn trail(expr: &mut Expr, method: &str, place: (usize, bool), private: &TokenStream) {
    let (is_iteration, (nesting, in_rule)) = (is_iteration(expr, method), place);
    match expr {
        Expr::Paren(inner) => trail(&mut inner.expr, method, place, private),
        Expr::Block(block) => {
            if let Some(Stmt::Expr(last, None)) = block.block.stmts.last_mut() {
                trail(last, method, place, private);
            }
        }
        Expr::Binary(both) if method == "all" && matches!(both.op, BinOp::And(_)) => {
            trail(&mut both.left, method, place, private);
            trail(&mut both.right, method, place, private);
        }
        Expr::MethodCall(call) if is_iteration => {
            if let Some(Expr::Closure(closure)) = call.args.first_mut() {
                trail(&mut closure.body, method, (nesting + 1, in_rule), private);
            }
            let (items, test) = (bare(&call.receiver), call.args.first());
            let stops_on = method == "any";
            *expr = Expr::Verbatim(code!(#private::iterate::<#stops_on, _, _>(
                #items,
                #test,
                |item| #private::Show(item).copied(),
                |item| #private::Show(&item).value().text(),
                #nesting,
                #in_rule,
            )));
        }
        _ => {}
    }
}

fn is_iteration(expr: &Expr, method: &str) -> bool {
    matches!(expr, Expr::MethodCall(call)
        if call.method == method && call.args.len() == 1 && is_iterator(&call.receiver))
}

fn is_iterator(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Range(_) => true,
        Expr::MethodCall(call) => {
            let method = call.method.to_string();
            SOURCES.contains(&&*method)
                || (ADAPTERS.contains(&&*method) && is_iterator(&call.receiver))
        }
        _ => false,
    }
}
