//! Speeds up the rules that a condition hands to a tracked collection's `every` or `total`.
//!
//! A collection knows a rule by its closure's type, and an impl block's invariant is copied to the
//! entry and exit of each method. So the receiver is given a type for the rule that is the same in
//! all copies. The runtime's `collections/check/shared.rs` has the other half.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprClosure, ExprMethodCall, Generics, Item, parse_quote};

use crate::contract::parse::Block;
use crate::contract::tokens::{bare, code, find_ident, mentions};

const METHODS: [&str; 4] = ["every", "every_with", "total", "total_with"];

/// `tokens` are an expression in a function with these generics, from the invariant of `block` if
/// there is one.
pub(super) fn prepare(
    tokens: TokenStream,
    block: Option<&Block>,
    method: &Generics,
    private: &TokenStream,
) -> TokenStream {
    let has_rule =
        find_ident(tokens.clone(), &|name| METHODS.iter().any(|it| name == it)).is_some();
    let Some(Ok(mut expr)) = has_rule.then(|| syn::parse2::<Expr>(tokens.clone())) else {
        return tokens;
    };
    let instance = block.and_then(instance);
    let mut hasher = DefaultHasher::new();
    (block.map(|it| it.number), tokens.to_string()).hash(&mut hasher);
    Rules {
        instance,
        hasher,
        method,
        private,
    }
    .visit_expr_mut(&mut expr);
    expr.into_token_stream()
}

/// Types that tell the instances of a generic block apart, if there are such. A trait's parameters
/// are not known here, and no type can stand for a constant of any type.
fn instance(block: &Block) -> Option<TokenStream> {
    let ty = block.ty.to_token_stream();
    let names = block.generics.type_params().map(|it| &it.ident);
    let mut constants = block.generics.const_params();
    (block.number.is_some() && constants.all(|it| mentions(ty.clone(), &it.ident)))
        .then(|| code!(*const Self, #(*const #names,)*))
}

struct Rules<'a> {
    /// `None` if rules are not to be shared.
    instance: Option<TokenStream>,
    /// Of the block, the expression, and how many rules came before in that.
    hasher: DefaultHasher,
    method: &'a Generics,
    private: &'a TokenStream,
}

impl Rules<'_> {
    /// The type that all copies of `rule` are known by, if they all mean the same.
    fn key(&mut self, rule: &ExprClosure) -> Option<TokenStream> {
        let (instance, private, rule) = (
            self.instance.as_ref()?,
            self.private,
            rule.to_token_stream(),
        );
        let types = self.method.type_params().map(|it| &it.ident);
        let mut own = types.chain(self.method.const_params().map(|it| &it.ident));
        if own.any(|name| mentions(rule.clone(), name)) {
            return None;
        }
        self.hasher.write_u8(0);
        let number = self.hasher.finish();
        let number = code!({ #private::rule_number(::core::module_path!(), #number) });
        Some(code!((#instance #private::RuleNumber<#number>)))
    }
}

impl VisitMut for Rules<'_> {
    /// An item inside an expression cannot name `Self`.
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_expr_method_call_mut(&mut self, call: &mut ExprMethodCall) {
        let mut key = None;
        match call.args.last_mut() {
            Some(Expr::Closure(rule))
                if METHODS.iter().any(|it| call.method == it) && rule.inputs.len() > 1 =>
            {
                key = self.key(rule);
                // It is called from a cached and an uncached loop, and a call costs as much as a small rule.
                if rule.attrs.is_empty() {
                    rule.attrs.push(parse_quote!(#[inline(always)]));
                }
            }
            _ => {}
        }
        visit_mut::visit_expr_method_call_mut(self, call);
        let Some(key) = key else { return };
        let (private, receiver) = (self.private, bare(&call.receiver));
        let is_place = match receiver {
            Expr::Unary(it) => matches!(it.op, syn::UnOp::Deref(_)),
            _ => matches!(receiver, Expr::Path(_) | Expr::Field(_) | Expr::Index(_)),
        };
        let borrow = is_place.then(|| code!(&));
        *call.receiver =
            Expr::Verbatim(code!(#private::Receiver::<#key, _>::new(#borrow #receiver).get()));
    }
}
