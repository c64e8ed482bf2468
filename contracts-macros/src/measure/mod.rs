//! `#[measure]`: the body becomes a closure that the runtime calls on a cache miss.

mod arguments;
mod block;
mod node;
mod place;
mod trace;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Item, Path, Result, ReturnType, Signature, Token};

/// After an error the function stays as it was, so that its callers add no more errors.
pub(crate) fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    memoize(arguments, item.clone()).unwrap_or_else(|error| {
        let error = error.into_compile_error();
        quote!(#error #item)
    })
}

fn memoize(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let runtime = runtime_path.parse2(arguments)?;
    let mut function = match syn::parse2(item.clone()) {
        Ok(Item::Fn(function)) => function,
        Ok(Item::Impl(block)) => {
            return block::expand(&block, &runtime).map(|traits| quote!(#item #traits));
        }
        _ => {
            let advice = "`#[measure]` goes on a function with a body, or on an impl block";
            return Err(Error::new(Span::call_site(), advice));
        }
    };
    validate(&function.sig)?;
    let summary = Summary::of(&function.sig.output, &runtime);
    let (call, inline) = if place::is_taken_by(&function.sig) {
        (
            place::call(&mut function, &summary, &runtime),
            quote!(#[inline]),
        )
    } else {
        // A hit is a few instructions, and a miss is a call in any case.
        (
            node::call(&mut function, &summary, &runtime)?,
            quote!(#[inline(always)]),
        )
    };
    let (attributes, visibility, signature) = (&function.attrs, &function.vis, &function.sig);
    let (outer, inner): (Vec<_>, Vec<_>) =
        (attributes.iter()).partition(|it| matches!(it.style, syn::AttrStyle::Outer));
    let is_decided = outer.iter().any(|it| it.path().is_ident("inline"));
    let inline = (!is_decided).then_some(inline);
    Ok(quote!(#(#outer)* #inline #visibility #signature { #(#inner)* #call }))
}

/// What generated code says about a measure's result.
struct Summary {
    /// Its type, or `_` if that cannot be written in a body.
    ty: TokenStream,
    /// The same as a closure's `-> Type`, or nothing.
    annotation: TokenStream,
    /// A closure that compares two of them.
    audit: TokenStream,
}

impl Summary {
    fn of(output: &ReturnType, runtime: &TokenStream) -> Self {
        match output {
            ReturnType::Type(_, ty) if !has_impl_trait(ty.to_token_stream()) => Self {
                ty: ty.to_token_stream(),
                annotation: output.to_token_stream(),
                // The comparison is chosen by the type, so that must be known where it is written.
                audit: quote_spanned! {Span::mixed_site()=>
                    |remembered: &#ty, fresh: &#ty| {
                        let both = #runtime::Compared(remembered, fresh);
                        #runtime::Compared::<#ty>::difference(both.differ(), || both.texts())
                    }
                },
            },
            _ => Self {
                ty: match output {
                    ReturnType::Default => quote!(()),
                    ReturnType::Type(..) => quote!(_),
                },
                annotation: TokenStream::new(),
                audit: quote!(|_: &_, _: &_| ::core::option::Option::None),
            },
        }
    }
}

fn runtime_path(input: ParseStream<'_>) -> Result<TokenStream> {
    if input.is_empty() {
        return Ok(quote!(::contracts_runtime::__private));
    }
    if !input.peek(Token![crate]) {
        return Err(input.error("`#[measure]` takes no arguments, other than `crate = path`"));
    }
    input.parse::<Token![crate]>()?;
    input.parse::<Token![=]>()?;
    let path = input.call(Path::parse_mod_style)?;
    Ok(quote!(#path::__private))
}

fn validate(signature: &Signature) -> Result<()> {
    let refuse = |at: &dyn ToTokens, advice: &str| Err(Error::new_spanned(at, advice));
    if let Some(token) = &signature.asyncness {
        return refuse(
            token,
            "a measure cannot be `async`: it is a pure function of one node",
        );
    }
    if let Some(token) = &signature.constness {
        return refuse(
            token,
            "a measure cannot be `const`: its cache exists only at run time",
        );
    }
    Ok(())
}

fn has_impl_trait(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == "impl",
        TokenTree::Group(group) => has_impl_trait(group.stream()),
        _ => false,
    })
}
