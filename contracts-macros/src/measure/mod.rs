//! `#[measure]`: the body becomes a closure that the runtime calls on a cache miss.

mod place;
mod trace;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, FnArg, Ident, ItemFn, Pat, Path, Result, ReturnType, Signature, Token};

const PARAMETER: &str = "a measure takes one parameter, the node: `&Rc<T>`, `&Arc<T>` or \
                         `&Tracked<T>`, or an `Option` of one; or a `View` first and an index or key last";

/// After an error the function stays as it was, so that its callers add no more errors.
pub(crate) fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    memoize(arguments, item.clone()).unwrap_or_else(|error| {
        let error = error.into_compile_error();
        quote!(#error #item)
    })
}

fn memoize(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let runtime = runtime_path.parse2(arguments)?;
    let mut function: ItemFn = syn::parse2(item).map_err(|_| {
        Error::new(
            Span::call_site(),
            "`#[measure]` goes on a function with a body",
        )
    })?;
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
            call_on_node(&mut function, &summary, &runtime)?,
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
                ty: quote!(_),
                annotation: TokenStream::new(),
                audit: quote!(|_: &_, _: &_| ::core::option::Option::None),
            },
        }
    }
}

/// The new body of a measure of one node.
fn call_on_node(
    function: &mut ItemFn,
    summary: &Summary,
    runtime: &TokenStream,
) -> Result<TokenStream> {
    let (node, unpack, span) = name_parameter(&mut function.sig)?;
    let span = Span::mixed_site().located_at(span);
    let mut measured = node.clone();
    measured.set_span(node.span().located_at(span));
    let (
        Summary {
            ty,
            annotation,
            audit,
        },
        body,
    ) = (summary, &function.block.stmts);
    let call = quote_spanned!(span=> #runtime::Measurable::<#ty>::measure(#measured, #audit, body));
    let traced = trace::Traced {
        signature: &function.sig,
        is_present: quote!(#runtime::Node(#node).is_present()),
        is_shown: quote!(#runtime::Node(#node).is_shown()),
        again: quote_spanned!(span=> body),
        key: quote!(::core::option::Option::None),
        node: quote!(#runtime::Node(#node).outline()),
    };
    let rest = traced.after(call, summary, runtime);
    Ok(quote_spanned! {span=>
        let body = #runtime::body_on_node(#[inline(always)] move || #annotation { #unpack #(#body)* });
        #rest
    })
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
    if let (Some(extra), false) = (signature.inputs.get(1), place::is_taken_by(signature)) {
        let advice =
            "the cache is keyed by those alone, so return what this would be compared with";
        return refuse(extra, &format!("{PARAMETER}; {advice}"));
    }
    if matches!(signature.output, ReturnType::Default) {
        return refuse(
            &signature.ident,
            "a measure returns a summary of its node: add `-> Type`",
        );
    }
    Ok(())
}

/// The parameter's name, the code that binds its pattern if it had no name, and its type's span.
fn name_parameter(signature: &mut Signature) -> Result<(Ident, TokenStream, Span)> {
    let parameter = match signature.inputs.first_mut() {
        None => return Err(Error::new(signature.paren_token.span.join(), PARAMETER)),
        Some(FnArg::Receiver(it)) => {
            return Ok((
                Ident::from(it.self_token),
                TokenStream::new(),
                it.self_token.span,
            ));
        }
        Some(FnArg::Typed(parameter)) => parameter,
    };
    let span = parameter.ty.span();
    match &*parameter.pat {
        Pat::Ident(it) if it.by_ref.is_none() && it.subpat.is_none() => {
            Ok((it.ident.clone(), TokenStream::new(), span))
        }
        pattern => {
            let node = Ident::new("node", Span::mixed_site());
            let unpack = quote!(let #pattern = #node;);
            *parameter.pat = syn::parse_quote!(#node);
            Ok((node, unpack, span))
        }
    }
}

fn has_impl_trait(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == "impl",
        TokenTree::Group(group) => has_impl_trait(group.stream()),
        _ => false,
    })
}
