//! What an expression does with the variables around it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Macro, UnOp};

use crate::contract::tokens::{bare, is_punct};

#[derive(Default)]
pub(in crate::contract) struct Usage {
    /// Each mention of a variable from outside, with the fields that follow it.
    pub places: Vec<Place>,
    /// Whether it calls a function, or a method of `self`: something that may use a regtype.
    pub calls_out: bool,
    /// The first `return`, `?` or `.await` that would leave the expression.
    pub escape: Option<(Span, &'static str)>,
}

pub(in crate::contract) struct Place {
    pub root: Ident,
    pub tokens: TokenStream,
    pub may_move: bool,
    /// Whether only some field is used, which `tokens` leaves out as it may not be borrowed.
    pub is_cut_short: bool,
    /// Whether it is passed to, or used within, some call.
    pub in_call: bool,
}

/// Methods that by convention never take `self` by value.
const BORROWING_METHODS: &[&str] = &[
    "len",
    "is_empty",
    "is_some",
    "is_none",
    "is_ok",
    "is_err",
    "iter",
    "get",
    "contains",
    "contains_key",
    "starts_with",
    "ends_with",
    "clone",
    "as_ref",
    "as_str",
    "to_string",
];

impl Usage {
    pub fn of(expr: &Expr) -> Self {
        let mut walker = Walker::default();
        walker.visit_expr(expr);
        walker.usage
    }

    /// The names that the expression itself has bound wherever it mentions `name`.
    pub fn bound_around(expr: &Expr, name: &Ident) -> Vec<Ident> {
        let mut walker = Walker {
            sought: Some(name.clone()),
            ..Walker::default()
        };
        walker.visit_expr(expr);
        walker.bound_around_sought
    }

    /// The first mention of a variable.
    pub fn mention(&self, name: &str) -> Option<&Ident> {
        let mut roots = self.places.iter().map(|place| &place.root);
        roots.find(|root| *root == name)
    }

    pub fn may_move(&self, name: &Ident) -> bool {
        let mut places = self.places.iter();
        places.any(|place| place.may_move && place.root == *name)
    }
}

#[derive(Clone, Copy, Default)]
struct Context {
    in_call: bool,
    in_closure: bool,
    in_move_closure: bool,
    /// A field read here may be a union's or a packed one, which a report cannot borrow.
    roots_only: bool,
}

#[derive(Default)]
struct Walker {
    usage: Usage,
    context: Context,
    /// The names that patterns in scope have bound.
    bound: Vec<Ident>,
    sought: Option<Ident>,
    bound_around_sought: Vec<Ident>,
}

impl Walker {
    fn operand(&mut self, expr: &Expr, may_move: bool) {
        let expr = bare(expr);
        match root(expr) {
            Some(root) if self.context.roots_only && variable(expr).is_none() => self.part_of(root),
            Some(root) => self.variable(root, expr, may_move),
            None => self.compound(expr),
        }
    }

    fn variable(&mut self, root: &Ident, place: &impl ToTokens, may_move: bool) {
        if self.sought.as_ref() == Some(root) {
            self.bound_around_sought.extend_from_slice(&self.bound);
        }
        if !self.bound.contains(root) {
            self.usage.places.push(Place {
                root: root.clone(),
                tokens: place.to_token_stream(),
                may_move: may_move || self.context.in_move_closure,
                is_cut_short: false,
                in_call: self.context.in_call,
            });
        }
    }

    fn part_of(&mut self, root: &Ident) {
        let known = self.usage.places.len();
        self.variable(root, root, true);
        for place in &mut self.usage.places[known..] {
            place.is_cut_short = true;
        }
    }

    fn compound(&mut self, expr: &Expr) {
        let (outer, bound) = (self.context, self.bound.len());
        match expr {
            Expr::Reference(borrow) => self.operand(&borrow.expr, false),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.operand(&unary.expr, false);
            }
            Expr::Binary(both) if is_comparison(&both.op) => {
                self.operand(&both.left, false);
                self.operand(&both.right, false);
            }
            Expr::Index(index) => {
                self.operand(&index.expr, false);
                self.operand(&index.index, true);
            }
            Expr::Call(_) => {
                self.context.in_call = true;
                self.usage.calls_out = true;
                visit::visit_expr(self, expr);
            }
            Expr::MethodCall(call) => {
                self.context.in_call = true;
                self.usage.calls_out |= variable(&call.receiver).is_some_and(|v| v == "self");
                let borrows = BORROWING_METHODS.iter().any(|name| call.method == name);
                self.operand(&call.receiver, !borrows);
                call.args.iter().for_each(|arg| self.operand(arg, true));
            }
            Expr::Closure(closure) => {
                self.context.in_closure = true;
                self.context.in_move_closure |= closure.capture.is_some();
                visit::visit_expr(self, expr);
            }
            Expr::Async(block) => {
                self.context.in_closure = true;
                self.context.in_move_closure |= block.capture.is_some();
                visit::visit_expr(self, expr);
            }
            Expr::Unsafe(_) | Expr::Block(_) => {
                self.context.roots_only = true;
                visit::visit_expr(self, expr);
            }
            Expr::Return(exit) => self.escape(exit.return_token.span, "`return`"),
            Expr::Try(exit) if !outer.in_closure => self.escape(exit.question_token.span, "`?`"),
            Expr::Await(exit) if !outer.in_closure => {
                self.escape(exit.await_token.span, "`.await`");
            }
            Expr::Let(binding) => {
                self.operand(&binding.expr, true);
                // Its names are in scope in what follows it.
                return self.visit_pat(&binding.pat);
            }
            _ => visit::visit_expr(self, expr),
        }
        self.context = outer;
        if !matches!(expr, Expr::Binary(_)) {
            self.bound.truncate(bound);
        }
    }

    fn escape(&mut self, span: Span, what: &'static str) {
        if !self.context.in_closure {
            self.usage.escape.get_or_insert((span, what));
        }
    }

    /// Takes every name in a macro's input for a variable that it may move.
    fn opaque(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Ident(_)
                    if is_punct(tokens[..at].last(), '.') && !is_range(&tokens[..at]) => {}
                TokenTree::Ident(name) if is_punct(tokens.get(at + 1), '.') => self.part_of(name),
                TokenTree::Ident(name) => self.variable(name, name, true),
                TokenTree::Group(group) => self.opaque(group.stream()),
                // A format string may capture the result.
                TokenTree::Literal(text) if text.to_string().contains("{ret") => {
                    let ret = Ident::new("ret", text.span());
                    self.variable(&ret, &ret, false);
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Walker {
    fn visit_expr(&mut self, expr: &Expr) {
        self.operand(expr, true);
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        // Such a name is a variant or a constant, as in `None`.
        if !binding.ident.to_string().starts_with(char::is_uppercase) {
            self.bound.push(binding.ident.clone());
        }
        visit::visit_pat_ident(self, binding);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|i| self.visit_local_init(i));
        self.visit_pat(&local.pat);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        let bound = self.bound.len();
        visit::visit_arm(self, arm);
        self.bound.truncate(bound);
    }

    fn visit_expr_for_loop(&mut self, each: &syn::ExprForLoop) {
        self.visit_expr(&each.expr);
        self.visit_pat(&each.pat);
        self.visit_block(&each.body);
    }

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        let bound = self.bound.len();
        self.visit_expr(&choice.cond);
        self.visit_block(&choice.then_branch);
        self.bound.truncate(bound);
        choice
            .else_branch
            .iter()
            .for_each(|it| self.visit_expr(&it.1));
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_macro(&mut self, call: &Macro) {
        let outer = self.context;
        self.context.in_call = true;
        let as_match = |input: ParseStream| {
            let scrutinee: Expr = input.parse()?;
            input.parse::<syn::Token![,]>()?;
            let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
            Ok((scrutinee, pattern, input.parse::<TokenStream>()?))
        };
        match call
            .path
            .is_ident("matches")
            .then(|| call.parse_body_with(as_match))
        {
            Some(Ok((scrutinee, pattern, guard))) => {
                let bound = self.bound.len();
                self.operand(&scrutinee, true);
                self.visit_pat(&pattern);
                self.opaque(guard);
                self.bound.truncate(bound);
            }
            _ => self.opaque(call.tokens.clone()),
        }
        // Most macros take expressions, which may bind names of their own.
        let arguments = self.sought.as_ref().and_then(|_| {
            call.parse_body_with(Punctuated::<Expr, syn::Token![,]>::parse_terminated)
                .ok()
        });
        arguments
            .iter()
            .flatten()
            .for_each(|it| self.visit_expr(it));
        self.context = outer;
    }
}

fn is_range(before: &[TokenTree]) -> bool {
    matches!(before, [.., first, _] if is_punct(Some(first), '.'))
}

/// The name, if the expression is nothing else.
pub(in crate::contract) fn variable(expr: &Expr) -> Option<&Ident> {
    match bare(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The variable that a run of field accesses starts from.
fn root(expr: &Expr) -> Option<&Ident> {
    match bare(expr) {
        Expr::Field(field) => root(&field.base),
        other => variable(other),
    }
}

pub(in crate::contract) fn is_comparison(op: &BinOp) -> bool {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    matches!(op, Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_))
}

/// Whether it is a path whose last name is written like a constant's.
pub(in crate::contract) fn is_constant(expr: &Expr) -> bool {
    let Expr::Path(path) = bare(expr) else {
        return false;
    };
    let last = path.path.segments.last();
    last.is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase))
}
