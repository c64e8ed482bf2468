//! Finds parameters that a body plainly passes on by value.
//!
//! This only improves an error, so it may miss a move, which the borrow checker
//! then reports. It must never claim one that is not there.

use proc_macro2::{Group, Ident};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Macro, Pat, Stmt};

use crate::contract::model::variable;
use crate::contract::tokens::{bare, find_ident};

/// Methods of the standard types that take `self` and that no other type is likely to lend.
const CONSUMING_METHODS: &[&str] = &["unwrap", "expect", "unwrap_or", "unwrap_or_default", "into"];

pub(in crate::contract) fn surely_moves(body: &Group, name: &Ident) -> bool {
    let Ok(block) = syn::parse2::<Block>(body.to_token_stream()) else {
        return false;
    };
    let mut search = Search {
        name,
        moved: false,
        shadowed: false,
        unsure: false,
    };
    search.visit_block(&block);
    if let Some(Stmt::Expr(result, None)) = block.stmts.last() {
        search.by_value(result);
    }
    search.moved && !search.unsure
}

struct Search<'a> {
    name: &'a Ident,
    moved: bool,
    shadowed: bool,
    unsure: bool,
}

impl Search<'_> {
    fn is_parameter(&self, expr: &Expr) -> bool {
        variable(expr) == Some(self.name)
    }

    fn by_value(&mut self, expr: &Expr) {
        self.moved |= !self.shadowed && self.is_parameter(expr);
    }
}

impl Visit<'_> for Search<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Call(call) => call.args.iter().for_each(|arg| self.by_value(arg)),
            Expr::MethodCall(call) => {
                let method = call.method.to_string();
                if method.starts_with("into_") || CONSUMING_METHODS.contains(&method.as_str()) {
                    self.by_value(&call.receiver);
                }
                call.args.iter().for_each(|arg| self.by_value(arg));
            }
            Expr::Struct(value) => value.fields.iter().for_each(|f| self.by_value(&f.expr)),
            Expr::Tuple(value) => value.elems.iter().for_each(|e| self.by_value(e)),
            Expr::Array(value) => value.elems.iter().for_each(|e| self.by_value(e)),
            Expr::Binary(both) if is_arithmetic(&both.op) => {
                self.by_value(&both.left);
                self.by_value(&both.right);
            }
            Expr::ForLoop(each) => self.by_value(&each.expr),
            Expr::Try(exit) => self.by_value(&exit.expr),
            Expr::Return(exit) => exit.expr.iter().for_each(|e| self.by_value(e)),
            Expr::Assign(assignment) => {
                // What is moved out may be put back.
                let target = bare(&assignment.left);
                let names_it = |ident: &Ident| ident == self.name;
                self.unsure |= !matches!(target, Expr::Field(_) | Expr::Index(_) | Expr::Unary(_))
                    && find_ident(target.to_token_stream(), &names_it).is_some();
                self.by_value(&assignment.right);
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_block(&mut self, block: &Block) {
        let moved_before = self.moved;
        visit::visit_block(self, block);
        if block.stmts.last().is_some_and(never_finishes) {
            self.moved = moved_before;
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(init) = &local.init {
            if matches!(&local.pat, Pat::Ident(binding) if binding.by_ref.is_none()) {
                self.by_value(&init.expr);
            }
            self.visit_local_init(init);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        self.shadowed |= binding.ident == *self.name;
        visit::visit_pat_ident(self, binding);
    }

    fn visit_macro(&mut self, call: &Macro) {
        if call.path.is_ident("vec") {
            let first = call.parse_body::<Expr>();
            first.iter().for_each(|element| self.by_value(element));
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}

fn is_arithmetic(op: &BinOp) -> bool {
    matches!(
        op,
        BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_)
    )
}

/// A move on the way to a panic or an exit of the process never reaches a condition.
fn never_finishes(statement: &Stmt) -> bool {
    let callee = match statement {
        Stmt::Macro(statement) => &statement.mac.path,
        Stmt::Expr(Expr::Macro(call), _) => &call.mac.path,
        Stmt::Expr(Expr::Call(call), _) => match &*call.func {
            Expr::Path(function) => &function.path,
            _ => return false,
        },
        _ => return false,
    };
    const DIVERGING: [&str; 8] = [
        "panic",
        "unreachable",
        "todo",
        "unimplemented",
        "panic_any",
        "resume_unwind",
        "exit",
        "abort",
    ];
    let last = callee.segments.last();
    last.is_some_and(|last| DIVERGING.iter().any(|name| last.ident == name))
}
