//! What an expression does with the variables around it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit, Macro, UnOp};

use crate::contract::signature::{Shape, Target};
use crate::contract::tokens::bare;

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
    /// Whether it is passed to, or used within, some call.
    pub in_call: bool,
}

/// The most that evaluating an expression can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::contract) enum Effect {
    /// It compares primitives. Nobody can tell whether it ran.
    None,
    /// It does arithmetic on primitives, which may overflow.
    Panic,
    /// It may run the user's code, if only through an operator.
    Any,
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
    /// A field read here may be unsafe, or unavailable, anywhere else.
    roots_only: bool,
}

#[derive(Default)]
struct Walker {
    usage: Usage,
    context: Context,
    /// The names that patterns in scope have bound.
    bound: Vec<Ident>,
}

impl Walker {
    fn operand(&mut self, expr: &Expr, may_move: bool) {
        let expr = bare(expr);
        match root(expr) {
            Some(root) if self.context.roots_only => self.variable(root, root, may_move),
            Some(root) => self.variable(root, expr, may_move),
            None => self.compound(expr),
        }
    }

    fn variable(&mut self, root: &Ident, place: &impl ToTokens, may_move: bool) {
        if !self.bound.contains(root) {
            self.usage.places.push(Place {
                root: root.clone(),
                tokens: place.to_token_stream(),
                may_move: may_move || self.context.in_move_closure,
                in_call: self.context.in_call,
            });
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
            Expr::Unsafe(_) => {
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
        let mut after_dot = false;
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if !after_dot => self.variable(name, name, true),
                TokenTree::Group(group) => self.opaque(group.stream()),
                // A format string may capture the result.
                TokenTree::Literal(text) if text.to_string().contains("{ret") => {
                    let ret = Ident::new("ret", text.span());
                    self.variable(&ret, &ret, false);
                }
                _ => {}
            }
            after_dot = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
        }
    }
}

impl Visit<'_> for Walker {
    fn visit_expr(&mut self, expr: &Expr) {
        self.operand(expr, true);
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        self.bound.push(binding.ident.clone());
        visit::visit_pat_ident(self, binding);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|i| self.visit_local_init(i));
        self.visit_pat(&local.pat);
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
        self.context = outer;
    }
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

impl Effect {
    /// `shape` tells what is known of a variable.
    pub fn of(expr: &Expr, shape: &impl Fn(&Ident) -> Option<Shape>) -> Self {
        let unless = |harmless| if harmless { Effect::None } else { Effect::Any };
        match bare(expr) {
            Expr::Lit(constant) => unless(!matches!(constant.lit, Lit::Str(_) | Lit::ByteStr(_))),
            Expr::Path(_) => unless(variable(expr).and_then(shape) == Some(Shape::Scalar)),
            Expr::Cast(cast) => Effect::of(&cast.expr, shape),
            Expr::Unary(unary) => match (unary.op, bare(&unary.expr)) {
                (UnOp::Deref(_), pointer) => unless(matches!(
                    variable(pointer).and_then(shape),
                    Some(Shape::Shared(Target::Scalar) | Shape::Unique(Target::Scalar))
                )),
                (UnOp::Not(_), inner) | (_, inner @ Expr::Lit(_)) => Effect::of(inner, shape),
                (_, inner) => Effect::of(inner, shape).max(Effect::Panic),
            },
            Expr::Binary(both) => {
                use BinOp::{Add, And, BitAnd, BitOr, BitXor, Div, Mul, Or, Rem, Shl, Shr, Sub};
                let (left, right) = (
                    Effect::of(&both.left, shape),
                    Effect::of(&both.right, shape),
                );
                let (own, operands) = match both.op {
                    // Beside a primitive, a named constant is one too.
                    op if is_comparison(&op) && is_constant(&both.left) => (Effect::None, right),
                    op if is_comparison(&op) && is_constant(&both.right) => (Effect::None, left),
                    op if is_comparison(&op) => (Effect::None, left.max(right)),
                    And(_) | Or(_) | BitAnd(_) | BitOr(_) | BitXor(_) => {
                        (Effect::None, left.max(right))
                    }
                    Add(_) | Sub(_) | Mul(_) | Div(_) | Rem(_) | Shl(_) | Shr(_) => {
                        (Effect::Panic, left.max(right))
                    }
                    _ => (Effect::Any, Effect::Any),
                };
                own.max(operands)
            }
            _ => Effect::Any,
        }
    }
}

/// Whether it is a path whose last name is written like a constant's.
pub(in crate::contract) fn is_constant(expr: &Expr) -> bool {
    let Expr::Path(path) = bare(expr) else {
        return false;
    };
    let last = path.path.segments.last();
    last.is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase))
}
