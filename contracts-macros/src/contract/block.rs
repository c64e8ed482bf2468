//! Hands the invariant of an impl block or trait to its methods.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use std::sync::atomic::{AtomicU64, Ordering};
use syn::parse::Parser;
use syn::visit::{self, Visit};
use syn::{Error, Expr, ImplItem, Item, Result, Signature, TraitItem, Visibility};

use super::attribute::{Attribute, HEADER, INHERITED, MARKERS, private_module};
use super::model::{Usage, variable};
use super::parse::{Block, Written};
use super::signature::BODY_PREFIX;
use super::tokens::{code, find_ident, mentions_word};
use super::{future, made, valid};

struct Method<'a> {
    signature: &'a Signature,
    attributes: &'a mut Vec<syn::Attribute>,
    /// Whether a bare `#[invariant]` applies to it.
    is_public: bool,
}

/// `attributes` are invariants, but for those that only say where the runtime is.
pub(super) fn distribute(attributes: &[Attribute], input: TokenStream) -> Result<TokenStream> {
    let mut item: Item = syn::parse2(input)?;
    let (block, secrets, mut methods) = open(&mut item)?;
    let shared: Vec<_> = Attribute::runtime_of(attributes)
        .into_iter()
        .chain(secrets)
        .collect();
    let mut entries = vec![Vec::new(); methods.len()];

    for invariant in attributes.iter().filter(|it| it.is_invariant()) {
        let inherited = inherit(invariant);
        let written = Written::parse(std::slice::from_ref(&inherited))?;
        check_once(&written)?;
        let mut applies = false;
        for (method, entries) in methods.iter().zip(&mut entries) {
            if method.may_have_self(&block) && (method.is_public || written.of_type.is_none()) {
                if !method.has_marker("skip_invariant") {
                    can_be_const(method.signature, &written, &methods)?;
                }
                entries.push(inherited.clone());
                applies = true;
            }
        }
        if !applies {
            let which = if written.of_type.is_some() {
                "`pub` function"
            } else {
                "function"
            };
            let message = format!(
                "this invariant would never be checked: \
                 no {which} written in the block takes `self` or returns `Self`"
            );
            return Err(Error::new(invariant.name.span(), message));
        }
    }

    let private = private_module(attributes);
    let header = Attribute::new(
        Ident::new(HEADER, Span::call_site()),
        block.to_token_stream(),
    );
    for (method, entries) in methods.iter_mut().zip(entries) {
        let has_marker = MARKERS.iter().any(|marker| method.has_marker(marker));
        let has_secrets =
            shared.iter().any(|it| it.name == "redact") && method.may_have_self(&block);
        if entries.is_empty() && !has_marker && !has_secrets {
            continue;
        }
        // First, so that the invariant is above any attribute that wraps the body.
        let is_earlier = |it: &&syn::Attribute| mentions_word(it.meta.to_token_stream(), HEADER);
        let at = method.attributes.iter().take_while(is_earlier).count();
        let attribute = code!(#[#private::contract(#header #(#shared)* #(#entries)*)]);
        (method.attributes).splice(at..at, syn::Attribute::parse_outer.parse2(attribute)?);
    }
    Ok(item.into_token_stream())
}

/// The block's header, the `#[redact]`s taken off it, and its methods.
fn open(item: &mut Item) -> Result<(Block, Vec<Attribute>, Vec<Method<'_>>)> {
    match item {
        Item::Impl(block) => {
            valid::writes_out_its_methods(block, "move it to an impl block of its own")?;
            static BLOCKS: AtomicU64 = AtomicU64::new(0);
            let header = Block {
                number: Some(BLOCKS.fetch_add(1, Ordering::Relaxed)),
                generics: block.generics.clone(),
                ty: (*block.self_ty).clone(),
                implements: block.trait_.as_ref().map(|(path, _)| path.clone()),
            };
            let methods = block.items.iter_mut().filter_map(|item| match item {
                ImplItem::Fn(method) => Some(Method {
                    signature: &method.sig,
                    attributes: &mut method.attrs,
                    is_public: header.implements.is_some()
                        || !matches!(method.vis, Visibility::Inherited),
                }),
                _ => None,
            });
            let methods = methods.collect();
            Ok((header, take_secrets(&mut block.attrs), methods))
        }
        Item::Trait(definition) => {
            let methods = definition.items.iter_mut().filter_map(|item| match item {
                TraitItem::Fn(method) if !method.sig.ident.to_string().starts_with(BODY_PREFIX) => {
                    Some(Method {
                        signature: &method.sig,
                        attributes: &mut method.attrs,
                        is_public: true,
                    })
                }
                _ => None,
            });
            Ok((
                Block::of_self(),
                take_secrets(&mut definition.attrs),
                methods.collect(),
            ))
        }
        _ => {
            let message =
                "`#[invariant]` goes on a struct, an enum, an impl block, a trait or a function";
            Err(Error::new(Span::call_site(), message))
        }
    }
}

fn take_secrets(attributes: &mut Vec<syn::Attribute>) -> Vec<Attribute> {
    let mut secrets = Vec::new();
    attributes.retain(
        |attribute| match (&attribute.meta, attribute.path().get_ident()) {
            (syn::Meta::List(list), Some(name)) if name == "redact" => {
                secrets.push(Attribute::new(name.clone(), list.tokens.clone()));
                false
            }
            _ => true,
        },
    );
    secrets
}

/// The invariant as a method or a type's own check gets it.
pub(super) fn inherit(invariant: &Attribute) -> Attribute {
    invariant.renamed(&format!("{INHERITED}{}", invariant.name))
}

impl Method<'_> {
    fn may_have_self(&self, block: &Block) -> bool {
        if self.signature.receiver().is_some() {
            return true;
        }
        let awaited = future::awaited(self.signature);
        let written = awaited.map(|output| future::as_written(self.signature, output));
        let signature = written.as_ref().unwrap_or(self.signature);
        made::spelt_in(signature, Some(block)).is_some()
            || !made::undecided(signature, block).is_empty()
    }

    /// It may be inside a `cfg_attr`.
    fn has_marker(&self, name: &str) -> bool {
        let mut attributes = self.attributes.iter();
        attributes.any(|it| find_ident(it.meta.to_token_stream(), &|word| word == name).is_some())
    }
}

/// Finds here the mistakes that would otherwise be reported for each method.
fn check_once(written: &Written) -> Result<()> {
    valid::has_no_bounds(written)?;
    for condition in written.clauses.iter().flat_map(|clause| &clause.calls) {
        let usage = Usage::of(&condition.expr);
        if let Some(ret) = usage.mention("ret") {
            return Err(valid::result_on_entry(ret));
        }
        valid::stays_inside(&usage)?;
    }
    Ok(())
}

/// Refuses an invariant on a `const fn` if it is plain to see that it is not `const`.
fn can_be_const(signature: &Signature, written: &Written, methods: &[Method]) -> Result<()> {
    struct Search<'a> {
        methods: &'a [Method<'a>],
        obstacle: Option<String>,
    }

    impl Visit<'_> for Search<'_> {
        fn visit_expr(&mut self, expr: &Expr) {
            let obstacle = match expr {
                Expr::Closure(_) => Some("has a closure".to_owned()),
                Expr::MethodCall(call)
                    if variable(&call.receiver).is_some_and(|it| it == "self") =>
                {
                    let mut callees = self
                        .methods
                        .iter()
                        .filter(|it| it.signature.ident == call.method);
                    let is_plain = callees
                        .next()
                        .is_some_and(|it| it.signature.constness.is_none());
                    is_plain.then(|| format!("calls `{}`, which is not `const`", call.method))
                }
                _ => None,
            };
            self.obstacle = self.obstacle.take().or(obstacle);
            visit::visit_expr(self, expr);
        }
    }

    let Some(keyword) = signature.constness else {
        return Ok(());
    };
    let mut search = Search {
        methods,
        obstacle: written
            .of_type
            .map(|_| "is the type's, which only a trait method can check".to_owned()),
    };
    let conditions = written.clauses.iter().flat_map(|clause| &clause.calls);
    conditions.for_each(|condition| search.visit_expr(&condition.expr));
    let Some(obstacle) = search.obstacle else {
        return Ok(());
    };
    let message = format!(
        "`const fn {}` cannot check this block's invariant, as that {obstacle}: \
         put `#[skip_invariant]` on the function, or remove `const`",
        signature.ident
    );
    Err(Error::new(keyword.span, message))
}
