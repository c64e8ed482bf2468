//! `#[prolog]`: a function's contract, for a predicate that is defined in Prolog.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, Error, ForeignItemFn, Ident, LitStr, Meta, Result, ReturnType, Signature};

pub(crate) fn attribute(arguments: TokenStream, item: TokenStream) -> TokenStream {
    expand(arguments, item).unwrap_or_else(Error::into_compile_error)
}

fn expand(arguments: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let ForeignItemFn {
        attrs, vis, sig, ..
    } = syn::parse2(item).map_err(|error| {
        let advice =
            "`#[prolog]` goes first on a function without a body: `fn name(x: i64) -> i64;`";
        Error::new(error.span(), advice)
    })?;
    validate(&sig)?;
    let name = syn::parse2::<Option<LitStr>>(arguments)?;
    let name = name.map_or_else(|| sig.ident.unraw().to_string(), |name| name.value());
    let (contract, others): (Vec<_>, Vec<_>) = attrs.iter().partition(|it| kind(it).is_some());

    let mut preconditions = Vec::new();
    let mut checks_exit = !matches!(sig.output, ReturnType::Default);
    for &attribute in &contract {
        let (precondition, has_postcondition) = split(attribute)?;
        preconditions.extend(precondition);
        checks_exit |= has_postcondition;
    }

    let (ident, parameters) = (&sig.ident, sig.inputs.iter().collect::<Vec<_>>());
    let [on_call, on_exit, result, declared] = ["__on_call", "__on_exit", "__result", "declared"]
        .map(|name| Ident::new(name, Span::mixed_site()));
    let allow = quote!(#[allow(unused_variables, clippy::too_many_arguments)]);
    let exit = checks_exit.then(|| {
        let output = match &sig.output {
            ReturnType::Default => quote!(()),
            ReturnType::Type(_, ty) => ty.to_token_stream(),
        };
        quote! {
            #allow
            #(#contract)*
            fn #on_exit(#(#parameters,)* #result: #output) -> #output { #result }
            let #declared = ::logic_engine::__private::full_contract(#declared, #on_exit);
        }
    });
    let entry =
        quote_spanned!(ident.span()=> ::logic_engine::__private::entry_contract(#name, #on_call));
    Ok(quote! {
        #(#others)*
        #[must_use = "a contract is checked only once `Engine::add_contract` has it"]
        #vis fn #ident() -> ::logic_engine::PredicateContract {
            #allow
            #(#preconditions)*
            fn #on_call(#(#parameters),*) {}
            let #declared = #entry;
            #exit
            #declared
        }
    })
}

fn validate(signature: &Signature) -> Result<()> {
    let refused = if let Some(receiver) = signature.receiver() {
        receiver.to_token_stream()
    } else if !signature.generics.params.is_empty() {
        signature.generics.to_token_stream()
    } else if let Some(asyncness) = signature.asyncness {
        asyncness.to_token_stream()
    } else {
        return Ok(());
    };
    Err(Error::new_spanned(
        refused,
        "a predicate is declared as a plain function: no `self`, generics or `async`",
    ))
}

fn kind(attribute: &Attribute) -> Option<&'static str> {
    let name = attribute.path().segments.last()?.ident.to_string();
    let plain = name
        .trim_start_matches("debug_")
        .trim_start_matches("test_");
    ["pred", "requires", "ensures"]
        .into_iter()
        .find(|kind| plain == *kind)
}

/// What an attribute asks of a call, and whether it asks anything of an exit.
fn split(attribute: &Attribute) -> Result<(Option<Attribute>, bool)> {
    match kind(attribute) {
        Some("requires") => return Ok((Some(attribute.clone()), false)),
        Some("ensures") => return Ok((None, true)),
        _ => {}
    }
    // A condition is not quite Rust, and may have commas of its own, so it runs to the next key.
    let tokens: Vec<_> = attribute
        .meta
        .require_list()?
        .tokens
        .clone()
        .into_iter()
        .collect();
    let is_symbol =
        |token: &TokenTree, symbol| matches!(token, TokenTree::Punct(it) if it.as_char() == symbol);
    let (mut kept, mut has_calls, mut has_success, mut in_success) =
        (Vec::new(), false, false, false);
    for entry in tokens
        .split(|token| is_symbol(token, ','))
        .filter(|it| !it.is_empty())
    {
        match entry {
            [TokenTree::Ident(key), equals, ..] if is_symbol(equals, '=') => {
                in_success = key == "success";
                has_calls |= key == "calls";
            }
            [TokenTree::Literal(_)] => in_success = false,
            _ => {}
        }
        has_success |= in_success;
        kept.extend((!in_success).then(|| quote!(#(#entry)*)));
    }
    let precondition = has_calls.then(|| {
        let mut attribute = attribute.clone();
        if let Meta::List(list) = &mut attribute.meta {
            list.tokens = quote!(#(#kept),*);
        }
        attribute
    });
    // A case without `calls` goes to the exit function, so that its mistakes are still reported.
    Ok((precondition, has_success || !has_calls))
}
