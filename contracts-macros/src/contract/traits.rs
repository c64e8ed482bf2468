//! `#[contract_trait]`: contracts that every impl of a trait inherits.
//!
//! Each method of the trait becomes a provided method that carries the contracts and calls a
//! hidden one, and each impl defines the hidden ones. An impl therefore needs to know nothing
//! about the contracts, and may be in another crate.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, FnArg, GenericParam, ImplItem, Item, ItemImpl, ItemTrait, Meta, Pat};
use syn::{Result, Signature, Token, TraitItem, TraitItemFn, Type, parse_quote};

use super::attribute;
use super::signature::{self, BODY_PREFIX, INVARIANT_PREFIX, Shape, bare_type, bindings};
use super::tokens::{code, hidden, is_punct, is_word, mentions};
use super::valid;

/// A required method that only an impl with the attribute defines. Any other impl
/// could override a provided method, and the contracts with it, unnoticed.
const PROOF: &str = "__put_contract_trait_on_this_impl";

pub(super) fn expand(arguments: TokenStream, input: TokenStream) -> Result<TokenStream> {
    // The expansion names nothing in the runtime, so `crate = path` is accepted and not needed.
    let rest = attribute::Attribute::new(hidden("contract_trait"), arguments).arguments;
    if !rest.is_empty() {
        let message = "`#[contract_trait]` takes no arguments: contracts go on the trait's methods";
        return Err(Error::new_spanned(rest, message));
    }
    match syn::parse2(input)? {
        Item::Trait(definition) => Ok(expand_trait(definition)),
        Item::Impl(block) if block.trait_.is_some() => Ok(expand_impl(block)),
        _ => Err(Error::new(
            Span::call_site(),
            "`#[contract_trait]` goes on a trait, and on each impl of that trait",
        )),
    }
}

fn expand_trait(mut definition: ItemTrait) -> TokenStream {
    let mut hidden_methods = Vec::new();
    let (name, (_, arguments, _)) = (&definition.ident, definition.generics.split_for_impl());
    let this_trait = quote!(#name #arguments);
    for item in &mut definition.items {
        match item {
            TraitItem::Fn(method)
                if !method.sig.ident.to_string().starts_with(INVARIANT_PREFIX) =>
            {
                hidden_methods.push(TraitItem::Fn(split(method, &this_trait)));
            }
            _ => {}
        }
    }
    definition.items.extend(hidden_methods);
    let proof = hidden(PROOF);
    definition.items.push(TraitItem::Verbatim(code! {
        #[doc(hidden)]
        fn #proof() where Self: ::core::marker::Sized;
    }));
    definition.into_token_stream()
}

fn expand_impl(mut block: ItemImpl) -> TokenStream {
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            for attribute in &mut method.attrs {
                name_the_span(&mut attribute.meta, &method.sig.ident);
            }
            method.sig.ident = hidden_name(&method.sig.ident);
            method.attrs.insert(0, parse_quote!(#[doc(hidden)]));
        }
    }
    let proof = hidden(PROOF);
    block
        .items
        .push(ImplItem::Verbatim(code!(#[doc(hidden)] fn #proof() {})));
    let refusal = valid::writes_out_its_methods(&block, "call the macro inside a method's body");
    let refusal = refusal.err().map(Error::into_compile_error);
    quote!(#refusal #block)
}

/// `#[instrument]` would name its span after the hidden method.
fn name_the_span(attribute: &mut Meta, method: &Ident) {
    let arguments = match attribute {
        Meta::Path(_) => TokenStream::new(),
        Meta::List(list) => list.tokens.clone(),
        Meta::NameValue(_) => return,
    };
    let path = attribute.path();
    if path.is_ident("cfg_attr") {
        let parser = Punctuated::<Meta, Token![,]>::parse_terminated;
        if let Ok(mut inner) = parser.parse2(arguments) {
            inner
                .iter_mut()
                .skip(1)
                .for_each(|it| name_the_span(it, method));
            *attribute = parse_quote!(#path(#inner));
        }
        return;
    }
    let tokens: Vec<_> = arguments.clone().into_iter().collect();
    let is_name = |argument: &[TokenTree]| {
        is_word(argument.first(), "name") || matches!(argument, [TokenTree::Literal(_)])
    };
    let has_name = tokens
        .split(|token| is_punct(Some(token), ','))
        .any(is_name);
    if path
        .segments
        .last()
        .is_some_and(|last| last.ident == "instrument")
        && !has_name
    {
        let name = method.to_string();
        *attribute = parse_quote!(#path(name = #name, #arguments));
    }
}

fn hidden_name(name: &Ident) -> Ident {
    format_ident!("{BODY_PREFIX}{}", name, span = name.span())
}

/// Turns `method` into the forwarder, and returns the hidden method.
fn split(method: &mut TraitItemFn, this_trait: &TokenStream) -> TraitItemFn {
    for attribute in &mut method.attrs {
        expect_to_allow(attribute);
    }
    let mut inner = method.clone();
    let has_default = inner.default.is_some();
    inner.sig.ident = hidden_name(&method.sig.ident);
    inner.attrs.retain(|a| stays_with_body(a, has_default));
    inner.attrs.push(parse_quote!(#[doc(hidden)]));
    method
        .attrs
        .retain(|a| matches!(a.style, syn::AttrStyle::Outer));

    let conditions: TokenStream = method
        .attrs
        .iter()
        .map(|a| a.meta.to_token_stream())
        .collect();
    if has_default {
        allow_unused_where_conditions_read(&mut inner.sig, &conditions);
    } else {
        // rustdoc will list it among the provided methods.
        let note = "\n\nEvery impl must define this method.";
        method
            .attrs
            .push(parse_quote!(#[cfg_attr(doc, doc = #note)]));
    }
    let arguments = name_arguments(&mut method.sig, &conditions);
    let generics = method.sig.generics.params.iter().filter_map(|p| match p {
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
        GenericParam::Lifetime(_) => None,
    });
    let name = hidden(&inner.sig.ident.to_string());
    let mut call = code!(<Self as #this_trait>::#name::<#(#generics),*>(#(#arguments),*));
    if method.sig.asyncness.is_some() {
        call = code!(#call.await);
    }
    if matches!(method.sig.safety, syn::Safety::Unsafe(_)) {
        call = code!(unsafe { #call });
    }
    method.default = Some(syn::Block {
        brace_token: syn::token::Brace(Span::mixed_site()),
        stmts: vec![syn::Stmt::Expr(syn::Expr::Verbatim(call), None)],
    });
    method.semi_token = None;

    if passes_self_by_value(&method.sig) {
        let clause = method.sig.generics.make_where_clause();
        clause
            .predicates
            .push(parse_quote!(Self: ::core::marker::Sized));
    }
    // The forwarder passes on even parameters whose names say that they are not used.
    method
        .attrs
        .insert(0, parse_quote!(#[allow(clippy::used_underscore_binding)]));
    // It has no code of the user's, so it can learn its caller and change nothing.
    let can_track = method.sig.asyncness.is_none() && method.sig.abi.is_none();
    for (name, wanted) in [("track_caller", can_track), ("inline", true)] {
        if wanted && !method.attrs.iter().any(|a| a.path().is_ident(name)) {
            let name = hidden(name);
            method.attrs.insert(0, parse_quote!(#[#name]));
        }
    }
    inner
}

fn stays_with_body(attribute: &Attribute, has_default: bool) -> bool {
    let named = |names: &[&str]| names.iter().any(|name| attribute.path().is_ident(name));
    matches!(attribute.style, syn::AttrStyle::Inner(_))
        || named(&["cfg", "allow", "warn", "deny", "forbid", "track_caller"])
        || (has_default && named(&["inline", "cold"]))
}

/// A lint fires on only one of the two methods, and would be missed on the other.
fn expect_to_allow(attribute: &mut Attribute) {
    match &mut attribute.meta {
        Meta::List(list) if list.path.is_ident("expect") => list.path = hidden("allow").into(),
        _ => {}
    }
}

/// A default body need not use a parameter that the contract does.
fn allow_unused_where_conditions_read(signature: &mut Signature, conditions: &TokenStream) {
    for input in &mut signature.inputs {
        match input {
            FnArg::Typed(typed) if is_read(&typed.pat, conditions) => {
                typed.attrs.push(parse_quote!(#[allow(unused_variables)]));
            }
            _ => {}
        }
    }
}

fn is_read(pattern: &Pat, conditions: &TokenStream) -> bool {
    let names = bindings(pattern, Shape::Owned);
    names
        .iter()
        .any(|it| mentions(conditions.clone(), &it.name))
}

/// Gives each parameter a plain name, and returns the arguments that pass them all on.
fn name_arguments(signature: &mut Signature, conditions: &TokenStream) -> Vec<TokenStream> {
    let name = |(at, input): (usize, &mut FnArg)| match input {
        FnArg::Receiver(receiver) => {
            receiver.mutability = None;
            receiver.self_token.to_token_stream()
        }
        FnArg::Typed(typed) => {
            let configuration = typed.attrs.iter().filter(|a| a.path().is_ident("cfg"));
            match &mut *typed.pat {
                Pat::Ident(plain) if plain.by_ref.is_none() && plain.subpat.is_none() => {
                    plain.mutability = None;
                    let name = &plain.ident;
                    return code!(#(#configuration)* #name);
                }
                _ => {}
            }
            let (name, pattern) = (hidden(&format!("argument_{at}")), &typed.pat);
            *typed.pat = Pat::Verbatim(if is_read(pattern, conditions) {
                code!(#[allow(unused_variables)] #name @ #pattern)
            } else {
                code!(#name)
            });
            code!(#(#configuration)* #name)
        }
    };
    signature.inputs.iter_mut().enumerate().map(name).collect()
}

/// A required method may take or return an unsized `Self`; one with a body may not.
fn passes_self_by_value(signature: &Signature) -> bool {
    fn is_self(ty: &Type) -> bool {
        match bare_type(ty) {
            Type::Path(path) => path.qself.is_none() && path.path.is_ident("Self"),
            Type::Tuple(tuple) => tuple.elems.last().is_some_and(is_self),
            _ => false,
        }
    }
    let takes_self = |input: &FnArg| match input {
        FnArg::Receiver(receiver) => match &receiver.kind {
            syn::ReceiverKind::Typed(_, ty) => is_self(ty),
            kind => matches!(kind, syn::ReceiverKind::Value),
        },
        FnArg::Typed(typed) => is_self(&typed.ty),
    };
    signature.inputs.iter().any(takes_self) || signature::result(signature).is_some_and(is_self)
}
