//! A measure of one place in a tracked collection: `fn(View<'_, C>, .., index or key)`.

use super::Summary;
use super::trace::Traced;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{FnArg, Ident, ItemFn, Pat, PatType, Signature, Type, parse_quote};

/// A view may go by an alias, so this is any signature with a second parameter whose first cannot
/// be a node.
pub(super) fn is_taken_by(signature: &Signature) -> bool {
    let mut parameters = signature.inputs.iter();
    let (Some(FnArg::Typed(first)), Some(FnArg::Typed(_))) = (parameters.next(), parameters.next())
    else {
        return false;
    };
    match bare(&first.ty) {
        Type::Reference(_) => false,
        Type::Path(it) => (it.path.segments.last()).is_none_or(|name| name.ident != "Option"),
        _ => true,
    }
}

/// The function's new body. The old one becomes a closure over a view that records its reads.
pub(super) fn call(function: &mut ItemFn, summary: &Summary, runtime: &TokenStream) -> TokenStream {
    let mut parameters = function.sig.inputs.iter_mut().filter_map(|it| match it {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    });
    let (Some(view), Some(key)) = (parameters.next(), parameters.next_back()) else {
        return TokenStream::new();
    };
    let span = Span::mixed_site().located_at(key.ty.span());
    let (view_name, view_pattern) = take_pattern(view, "view");
    let (key_name, key_pattern) = take_pattern(key, "key");
    let handover = Ident::new("handover", Span::mixed_site());
    let (mut values, mut views, mut handed) = (Vec::new(), Vec::new(), Vec::new());
    for (parameter, nth) in parameters.zip(0_u16..) {
        let extra = quote_spanned!(parameter.ty.span()=> #runtime::Extra);
        let (mut name, pattern) = take_pattern(parameter, &format!("extra_{nth}"));
        name.set_span(name.span().located_at(parameter.ty.span()));
        values.push(quote!(#extra::value(#name)));
        views.push(quote!(#extra::view(#name)));
        handed.push(quote!(let #pattern = #extra::handed(#name, #handover, #nth);));
    }
    // As pairs, since only tuples of up to twelve have `Eq`.
    let values = (values.iter()).fold(quote!(()), |rest, value| quote!((#rest, #value)));
    let lent = Ident::new("lent", span);
    let (lend, key_type, unpack) = match bare(&key.ty) {
        Type::Reference(it) => (quote!(#key_name), &*it.elem, quote!(#lent)),
        ty => (
            quote_spanned!(span=> &#key_name),
            ty,
            quote_spanned!(span=> ::core::clone::Clone::clone(#lent)),
        ),
    };
    let key_type = (!super::has_impl_trait(quote!(#key_type))).then_some(key_type);
    // `Debug` is used if the type has it, so the type must be known where this is written.
    let show = match key_type {
        Some(ty) => quote_spanned!(span=> |#lent: &#ty| #runtime::Show(#lent).text()),
        None => quote!(|_: &_| ::core::option::Option::None),
    };
    let (
        Summary {
            annotation, audit, ..
        },
        body,
    ) = (summary, &function.block.stmts);
    let call = quote_spanned!(span=> #runtime::measure_at(#view_name, (#values, [#(#views),*]), #lent, show, #audit, body));
    let place = quote!(#runtime::Node((#view_name, #lent)));
    let traced = Traced {
        signature: &function.sig,
        is_present: quote!(#place.element().is_some()),
        is_shown: quote!(true),
        again: quote_spanned!(span=> move || body(#view_name, #runtime::Handover::WITHIN, #lent)),
        key: quote_spanned!(span=> show(#lent)),
        node: quote_spanned!(span=> #place.element().and_then(|node| #runtime::Node(node).outline())),
    };
    let rest = traced.after(call, summary, runtime);
    quote_spanned! {span=>
        let (#lent, show) = (#lend, #show);
        let body = #runtime::body_on_view(#view_name, #lent, #[inline(always)] move |#view_pattern, #handover, #lent| #annotation {
            let _ = #handover;
            #(#handed)*
            let #key_pattern = #unpack;
            #(#body)*
        });
        #rest
    }
}

/// Leaves the parameter with a plain name, and gives that and the pattern which it had.
fn take_pattern(parameter: &mut PatType, otherwise: &str) -> (Ident, Pat) {
    let name = match &*parameter.pat {
        Pat::Ident(it) if !it.ident.to_string().starts_with('_') => it.ident.clone(),
        _ => Ident::new(otherwise, Span::mixed_site()),
    };
    let pattern = std::mem::replace(&mut *parameter.pat, parse_quote!(#name));
    (name, pattern)
}

fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(it) => bare(&it.elem),
        Type::Paren(it) => bare(&it.elem),
        _ => ty,
    }
}
