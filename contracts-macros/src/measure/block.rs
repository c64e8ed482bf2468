//! `#[measure]` on an inherent impl block.
//!
//! The block stays as it is. Each `&self` method also gets a trait, with a method of the same name for
//! what holds the type: `Memoized`, `Tracked`, `Rc` and `Arc`. Method lookup finds that one before it
//! follows `Deref`, and on a miss it calls the method as it was written.

use super::arguments::{Arguments, borrow_in};
use super::node::NodeCall;
use super::{Summary, validate};
use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::visit_mut::VisitMut;
use syn::{
    Error, GenericParam, Generics, Ident, ImplItem, ImplItemFn, ItemImpl, Lifetime, ReceiverKind,
    Result, ReturnType, Safety, Signature, Type, Visibility, parse_quote,
};

/// The traits and their impls.
pub(super) fn expand(block: &ItemImpl, runtime: &TokenStream) -> Result<TokenStream> {
    if block.trait_.is_some() {
        let advice = "`#[measure]` goes on an inherent impl block: move the checker to one";
        return Err(Error::new_spanned(&block.self_ty, advice));
    }
    let mut methods = (block.items.iter())
        .filter_map(|item| match item {
            ImplItem::Fn(method) if takes_shared_self(&method.sig) => Some(method),
            _ => None,
        })
        .peekable();
    if methods.peek().is_none() {
        let advice = "this block has no `&self` function for `#[measure]` to remember";
        return Err(Error::new_spanned(&block.self_ty, advice));
    }
    let (mut ty, mut named) = (
        (*block.self_ty).clone(),
        NameLifetimes(block.generics.clone()),
    );
    named.visit_type_mut(&mut ty);
    let expand =
        |method| forward(method, &ty, &named.0, runtime).unwrap_or_else(Error::into_compile_error);
    Ok(methods.map(expand).collect())
}

fn takes_shared_self(signature: &Signature) -> bool {
    match signature.receiver().map(|it| &it.kind) {
        Some(ReceiverKind::Reference(_, _, None)) => true,
        Some(ReceiverKind::Typed(_, ty)) => matches!(&**ty, Type::Reference(it)
            if it.mutability.is_none() && it.elem.to_token_stream().to_string() == "Self"),
        _ => false,
    }
}

/// Gives each `'_` a name, and declares it: a bound cannot leave one out.
struct NameLifetimes(Generics);

impl VisitMut for NameLifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            lifetime.ident = format_ident!("__elided{}", self.0.params.len());
            self.0.params.insert(0, parse_quote!(#lifetime));
        }
    }
}

fn forward(
    method: &ImplItemFn,
    ty: &Type,
    generics: &Generics,
    runtime: &TokenStream,
) -> Result<TokenStream> {
    validate(&method.sig)?;
    let borrow = match &method.sig.output {
        ReturnType::Type(_, result) => borrow_in(result),
        ReturnType::Default => None,
    };
    if let Some(borrow) = borrow {
        let advice = "a measure's result is remembered, so it cannot borrow: move this function to an \
                      impl block without `#[measure]`";
        return Err(Error::new_spanned(borrow, advice));
    }
    let mut signature: Signature = syn::parse2(replace_self(method.sig.to_token_stream(), ty))?;
    signature.inputs[0] = method.sig.inputs[0].clone();
    let mut arguments = Arguments::take(&mut signature)?;
    let (name, names) = (&signature.ident, arguments.names.clone());
    arguments.patterns = names.iter().map(|name| parse_quote!(#name)).collect();
    let given = signature.generics.params.iter().filter_map(|it| match it {
        GenericParam::Type(it) => Some(&it.ident),
        GenericParam::Const(it) => Some(&it.ident),
        GenericParam::Lifetime(_) => None,
    });
    let span = Span::mixed_site().located_at(name.span());
    let this = method.sig.receiver().map(|it| it.self_token);
    let summary = Summary::of(&signature.output, runtime);
    let result = &summary.ty;
    let mut body = quote_spanned!(span=> <#ty>::#name::<#(#given),*>(&**#this, #(#names),*));
    if matches!(signature.safety, Safety::Unsafe(_)) {
        body = quote_spanned!(span=> unsafe { #body });
    }
    let call = NodeCall {
        signature: &signature,
        span,
        measured: quote_spanned!(span=> #runtime::HoldsNode::<#ty>::node::<#result>(#this)),
        shown: quote_spanned!(span=> &**#this),
        arguments,
        body,
    };
    let call = call.expand(&summary, runtime);

    let (parameters, type_arguments, bounds) = generics.split_for_impl();
    let mut with_holder = generics.clone();
    with_holder
        .params
        .push(parse_quote!(__Holder: #runtime::HoldsNode<#ty> + ?::core::marker::Sized));
    let [parameters, with_holder, bounds] =
        [quote!(#parameters), quote!(#with_holder), quote!(#bounds)]
            .map(|tokens| replace_self(tokens, ty));
    let conditions = method.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let conditions = quote!(#(#conditions)*);
    // The trait must not become a part of a library's interface.
    let visibility = match &method.vis {
        Visibility::Public(_) => quote!(pub(crate)),
        other => other.to_token_stream(),
    };
    let name = trait_name(ty, name);
    Ok(quote! {
        #conditions
        #[doc = "Remembers a method's result. Written by `#[measure]`."]
        #visibility trait #name #parameters #bounds { #signature; }

        #conditions
        impl #with_holder #name #type_arguments for __Holder #bounds {
            #[inline(always)]
            #signature { #call }
        }
    })
}

/// `MeasureNodeCheckOrder` for `Node::check_order`.
fn trait_name(ty: &Type, method: &Ident) -> Ident {
    fn last_name(ty: &Type) -> Option<String> {
        match ty {
            Type::Group(it) => last_name(&it.elem),
            Type::Path(it) => Some(it.path.segments.last()?.ident.unraw().to_string()),
            _ => None,
        }
    }
    let method = method.unraw().to_string();
    let capitalized = method.split('_').map(|word| {
        let mut letters = word.chars();
        // An underscore that parts no words stays, so that `check` and `_check` differ.
        let first = letters.next().unwrap_or('_');
        first.to_uppercase().chain(letters).collect::<String>()
    });
    let (ty, method) = (
        last_name(ty).unwrap_or_default(),
        capitalized.collect::<String>(),
    );
    format_ident!("Measure{ty}{method}", span = Span::call_site())
}

/// In the trait, `Self` is the holder.
fn replace_self(tokens: TokenStream, ty: &Type) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut replaced = TokenStream::new();
    while let Some(token) = tokens.next() {
        replaced.extend(match token {
            TokenTree::Ident(word) if word == "Self" => match tokens.peek() {
                Some(TokenTree::Punct(it))
                    if it.as_char() == ':' && it.spacing() == Spacing::Joint =>
                {
                    quote!(<#ty>)
                }
                _ => quote!(#ty),
            },
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), replace_self(group.stream(), ty));
                inner.set_span(group.span());
                inner.to_token_stream()
            }
            other => other.to_token_stream(),
        });
    }
    replaced
}
