//! Makes each call that is written in a step tell the runtime what it calls, for only that
//! function's precondition excuses it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, ExprMethodCall, Ident, Macro, Token, UnOp};

use super::parse::Script;
use super::source::Source;

/// Macros that are known to take expressions, and to show none of their text but `assert!`.
const TRANSPARENT: [&str; 4] = ["assert", "assert_eq", "assert_ne", "vec"];

pub(super) fn watched(expr: &Expr, script: &Script, private: &TokenStream) -> Expr {
    let mut variables = Variables(Vec::new());
    script.start.iter().for_each(|it| variables.visit_stmt(it));
    variables.visit_expr(expr);
    let mut expr = expr.clone();
    let variables = variables.0;
    Watcher { private, variables }.visit_expr_mut(&mut expr);
    expr
}

/// Whether it has a `return` of its own, which ends the step.
pub(super) fn returns(expr: &Expr) -> bool {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_expr_return(&mut self, _: &syn::ExprReturn) {
            self.0 = true;
        }
        fn visit_expr_closure(&mut self, _: &syn::ExprClosure) {}
    }

    let mut search = Search(false);
    search.visit_expr(expr);
    search.0
}

struct Variables(Vec<Ident>);

impl Visit<'_> for Variables {
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.0.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }
}

struct Watcher<'a> {
    private: &'a TokenStream,
    variables: Vec<Ident>,
}

impl Watcher<'_> {
    fn function(&self, call: &ExprCall) -> Option<TokenStream> {
        let (private, ExprCall { func, args, .. }) = (self.private, call);
        let here = Span::mixed_site();
        let call = match &**func {
            // A closure may need to be borrowed mutably, and has no contract.
            Expr::Path(it) if self.variables.iter().any(|name| it.path.is_ident(name)) => {
                call.to_token_stream()
            }
            Expr::Path(it) if is_constructor(&it.path.segments.last()?.ident) => return None,
            Expr::Path(_) => {
                // Or wrong arguments would be shown at the whole macro.
                let private = private.clone().into_iter().map(|mut token| {
                    token.set_span(token.span().located_at(func.span()));
                    token
                });
                quote_spanned!(here.located_at(func.span())=> #(#private)*::function(&#func)(#args))
            }
            _ => call.to_token_stream(),
        };
        Some(quote_spanned!(here=> #private::returned(#private::calling(""), #call)))
    }

    fn method(&self, call: &mut ExprMethodCall) -> TokenStream {
        let (private, here) = (self.private, Span::mixed_site());
        let (name, receiver) = (call.method.to_string(), call.receiver.clone());
        let types = quote_spanned! {here=> |it| {
            let (once, twice) = (it.target(), it.target().target());
            [it.name(), once.name(), twice.name(), twice.target().name()]
        }};
        let mut before = None;
        if is_plain_place(&receiver) {
            before = Some(quote_spanned!(here=> #private::place(&#receiver, #types);));
        } else if matches!(*receiver, Expr::Verbatim(_) | Expr::Call(_)) {
            let value = quote_spanned!(here=> #private::receiver(#receiver, #types));
            *call.receiver = Expr::Verbatim(value);
        }
        quote_spanned! {here=>
            #private::returned({ let outer = #private::calling(#name); #before outer }, #call)
        }
    }
}

impl VisitMut for Watcher<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Const(_) | Expr::Async(_) => return,
            Expr::Repeat(repeat) => return self.visit_expr_mut(&mut repeat.expr),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        let watched = match expr {
            Expr::Call(call) => self.function(call),
            Expr::MethodCall(call) => Some(self.method(call)),
            _ => None,
        };
        if let Some(watched) = watched {
            *expr = Expr::Verbatim(watched);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        let name = TRANSPARENT.iter().find(|it| call.path.is_ident(it));
        let (Some(&name), Ok(mut arguments)) = (name, arguments) else {
            return;
        };
        if name == "assert" && arguments.len() == 1 {
            let text = Source::new(&call.tokens).text_of(&arguments[0]);
            arguments.extend::<[Expr; 2]>([
                syn::parse_quote!("assertion failed: {}"),
                syn::parse_quote!(#text),
            ]);
        }
        arguments.iter_mut().for_each(|it| self.visit_expr_mut(it));
        call.tokens = arguments.into_token_stream();
    }

    // What is in these is evaluated at compile time, or is no part of the step.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}
}

fn is_constructor(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

/// Whether it can be named twice, to no effect.
fn is_plain_place(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) | Expr::Lit(_) => true,
        Expr::Field(field) => is_plain_place(&field.base),
        Expr::Index(it) => is_plain_place(&it.expr) && is_plain_place(&it.index),
        Expr::Paren(inner) => is_plain_place(&inner.expr),
        Expr::Group(inner) => is_plain_place(&inner.expr),
        Expr::Unary(it) => matches!(it.op, UnOp::Deref(_)) && is_plain_place(&it.expr),
        _ => false,
    }
}
