//! A measure of one node: `fn(node, further parameters)`.

use super::Summary;
use super::arguments::Arguments;
use super::trace::Traced;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, FnArg, Ident, ItemFn, Pat, Result, Signature};

const NO_NODE: &str = "a measure's first parameter is its node: `&Rc<T>`, `&Arc<T>`, `&Tracked<T>` or \
                       `&Memoized<T>`, or an `Option` of one; or a `View`, and then an index or key";

/// One call of a measure. The code in it is expressions, but for the `body`'s statements.
pub(super) struct NodeCall<'a> {
    pub signature: &'a Signature,
    /// Where an error about the node's type is shown.
    pub span: Span,
    /// The node as the runtime takes it, and as a report shows it.
    pub measured: TokenStream,
    pub shown: TokenStream,
    pub arguments: Arguments,
    pub body: TokenStream,
}

/// The function's new body. The old one becomes a closure.
pub(super) fn call(
    function: &mut ItemFn,
    summary: &Summary,
    runtime: &TokenStream,
) -> Result<TokenStream> {
    let (node, unpack, span) = name_parameter(&mut function.sig)?;
    let arguments = Arguments::take(&mut function.sig)?;
    let span = Span::mixed_site().located_at(span);
    let mut measured = node.clone();
    measured.set_span(node.span().located_at(span));
    let statements = &function.block.stmts;
    let call = NodeCall {
        signature: &function.sig,
        span,
        measured: measured.to_token_stream(),
        shown: node.to_token_stream(),
        arguments,
        body: quote!(#unpack #(#statements)*),
    };
    Ok(call.expand(summary, runtime))
}

impl NodeCall<'_> {
    pub fn expand(self, summary: &Summary, runtime: &TokenStream) -> TokenStream {
        let Self {
            span,
            measured,
            shown,
            body,
            ..
        } = &self;
        let Summary {
            ty,
            annotation,
            audit,
        } = summary;
        let measurable = quote_spanned!(*span=> #runtime::Measurable::<#ty>);
        let (start, call) = if self.arguments.names.is_empty() {
            let start = quote_spanned! {*span=>
                let body = #runtime::body_on_node(#[inline(always)] move || #annotation { #body });
            };
            (
                start,
                quote_spanned!(*span=> #measurable::measure(#measured, #audit, body)),
            )
        } else {
            let names = Arguments::nested(&self.arguments.names);
            let patterns = Arguments::nested(&self.arguments.patterns);
            // Both uses have one span, so that the compiler reports a missing bound once.
            let list = self.signature.paren_token.span.join();
            let arguments = Ident::new("arguments", Span::mixed_site().located_at(list));
            let start = quote_spanned! {*span=>
                let #arguments = &#names;
                let body = #runtime::body_on_node(#[inline(always)] move || {
                    #runtime::call_with(#arguments, #[inline(always)] move |#patterns| #annotation { #body })
                });
            };
            (
                start,
                quote_spanned!(*span=> #measurable::measure_with(#measured, #arguments, #audit, body)),
            )
        };
        let traced = Traced {
            signature: self.signature,
            is_present: quote!(#runtime::Node(#shown).is_present()),
            is_shown: quote!(#runtime::Node(#shown).is_shown()),
            again: quote_spanned!(*span=> body),
            key: quote!(::core::option::Option::None),
            node: quote!(#runtime::Node(#shown).outline()),
        };
        let rest = traced.after(call, summary, runtime);
        quote!(#start #rest)
    }
}

/// The node's name, the code that binds its pattern if it had no name, and its type's span.
fn name_parameter(signature: &mut Signature) -> Result<(Ident, TokenStream, Span)> {
    let parameter = match signature.inputs.first_mut() {
        None => return Err(Error::new(signature.paren_token.span.join(), NO_NODE)),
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
