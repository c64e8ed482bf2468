//! What the derive says about the type itself: that it cannot change behind `&`, and what it holds.

use super::data::{Data, Field, Style};
use super::subject::{as_path, is_generic_type, type_arguments};
use super::walk::{generated, runtime_at};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Generics, Ident, Type, TypePath, WherePredicate, parse_quote};

pub(super) fn expand(data: &Data, runtime: &TokenStream, is_cached: bool) -> TokenStream {
    let ty = &data.ty;
    let (parameters, _, bounds) = data.generics.split_for_impl();
    let trusting = trusting(data, runtime);
    let (unbounded, _, immutable) = trusting.split_for_impl();
    let checked = (data.open_fields()).filter(|it| it.model.is_none() && !is_function(&it.ty));
    let checks = checked.map(|field| {
        let (ty, span) = (&field.ty, generated(field.ty.span()));
        let runtime = runtime_at(runtime, span);
        quote_spanned!(span=> #runtime::immutable::<#ty>();)
    });
    let model_checks = model_checks(data, runtime);
    let heap_size = heap_size(data, runtime);
    let names = data.constructors.iter().map(|constructor| {
        let (name, path) = (&constructor.name, data.path_of(&constructor.name));
        let text = match constructor.style {
            Style::Unit => name.to_string(),
            Style::Tuple => format!("{name}(..)"),
            Style::Named => format!("{name} {{ .. }}"),
        };
        quote_spanned!(Span::mixed_site()=> #path { .. } => #text,)
    });
    let lendable = lendable(data, runtime, is_cached);
    quote_spanned! {Span::mixed_site()=>
        const _: () = {
            fn _vouch #unbounded (_: &#ty) #immutable { #(#checks)* }
            #model_checks

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #unbounded #runtime::Immutable for #ty #immutable {}

            #[automatically_derived]
            impl #parameters #runtime::Derived for #ty #bounds {
                const CACHED: bool = #is_cached;

                fn constructor(&self) -> &'static str {
                    match *self { #(#names)* }
                }
            }

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #parameters #runtime::Through for #ty #bounds {
                type Target = Self;

                #[inline]
                fn target(&self) -> &Self { self }
            }

            #[automatically_derived]
            impl #parameters #runtime::Lendable for #ty #bounds { #lendable }

            #[automatically_derived]
            impl #parameters #runtime::HeapSize for #ty #bounds { #heap_size }

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #unbounded #runtime::Models<'_, Self> for #ty #immutable {}

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #parameters #runtime::Like<Self> for #ty #bounds {
                type Target = Self;

                #[inline]
                fn target(value: &Self) -> &Self { value }
            }
        };
    }
}

/// Whether it is a function pointer or an `Option` of one. No impl covers all of those that take
/// references, such as a comparator.
fn is_function(ty: &Type) -> bool {
    match (ty, as_path(ty)) {
        (Type::FnPtr(_), _) => true,
        (Type::Group(group), _) => is_function(&group.elem),
        (_, Some(path)) if path.segments.last().is_some_and(|it| it.ident == "Option") => {
            matches!(type_arguments(path)[..], [content] if is_function(content))
        }
        _ => false,
    }
}

/// A function that compiles only if each field marked `like` holds what its model does, and that
/// cannot change behind `&`.
fn model_checks(data: &Data, runtime: &TokenStream) -> Option<TokenStream> {
    data.open_fields().find(|field| field.model.is_some())?;
    let mut generics = trusting(data, runtime);
    let lifetime = quote!('__field);
    generics.params.insert(0, parse_quote!(#lifetime));
    // A model may name a parameter only through an alias or its own type, so all are assumed.
    let parameters = data
        .generics
        .type_params()
        .map(|it| it.ident.to_token_stream());
    for ty in distinct(parameters.chain(held_types(data)).collect()) {
        let bound = parse_quote!(#ty: #runtime::Models<#lifetime, #ty>);
        generics.make_where_clause().predicates.push(bound);
    }
    let (ty, (parameters, _, bounds)) = (&data.ty, generics.split_for_impl());
    let checks = data.open_fields().filter_map(|field| {
        let (model, real) = (field.model.as_ref()?, &field.ty);
        let span = generated(model.span());
        let runtime = runtime_at(runtime, span);
        Some(quote_spanned!(span=> #runtime::models::<#lifetime, #model, #real>();))
    });
    Some(quote_spanned! {Span::mixed_site()=>
        fn _model #parameters (_: &#lifetime #ty) #bounds { #(#checks)* }
    })
}

/// The arms of a `match` on a value. Each is `first`, and then what `code` gives for each open field.
fn match_fields(
    data: &Data,
    first: TokenStream,
    code: impl Fn(&Field, &Ident) -> TokenStream,
) -> TokenStream {
    let span = Span::mixed_site();
    let arms = data.constructors.iter().map(|constructor| {
        let fields = (constructor.fields.iter()).filter(|it| !it.is_opaque && !data.is_packed);
        let parts = fields.enumerate().map(|(at, field)| {
            let (member, part) = (&field.member, format_ident!("part{at}", span = span));
            (
                quote_spanned!(span=> #member: ref #part,),
                code(field, &part),
            )
        });
        let (patterns, rest): (TokenStream, TokenStream) = parts.unzip();
        let path = data.path_of(&constructor.name);
        quote_spanned!(span=> #path { #patterns .. } => { #first #rest })
    });
    arms.collect()
}

fn heap_size(data: &Data, runtime: &TokenStream) -> TokenStream {
    let span = Span::mixed_site();
    let arms = match_fields(data, quote!(0_usize), |field, part| {
        let size = quote_spanned!(span=> #runtime::FieldSize(#part));
        match field.model {
            Some(_) => quote_spanned! {span=>
                .saturating_add(#size.item_bytes().unwrap_or_else(|| #size.target_bytes(pointers)))
            },
            None => quote_spanned! {span=>
                .saturating_add(#size.bytes(pointers)).saturating_add(#size.element_bytes(pointers))
            },
        }
    });
    // Named in code that is used, so that an alias among them does not count as dead.
    let models = data.open_fields().filter_map(|field| field.model.as_ref());
    quote_spanned! {span=>
        const IS_NODE: bool = true;

        #[inline]
        fn bytes_behind(&self, pointers: u8) -> usize {
            #(let _: ::core::marker::PhantomData<#models>;)*
            match *self { #arms }
        }
    }
}

/// The generics, with each parameter that a field holds taken to be immutable. The fields are
/// checked on that assumption, and a field of this type in another one is held to it.
fn trusting(data: &Data, runtime: &TokenStream) -> Generics {
    let mut generics = data.generics.clone();
    // All go after `where`, or a lint would find a parameter's bounds in two places.
    let own = generics.type_params_mut().map(|it| -> WherePredicate {
        let (name, bounds) = (&it.ident, std::mem::take(&mut it.bounds));
        parse_quote!(#name: #bounds)
    });
    let own: Vec<_> = own.collect();
    generics.make_where_clause().predicates.extend(own);
    let bounds = distinct(held_types(data))
        .map(|ty| -> WherePredicate { parse_quote!(#ty: #runtime::Immutable) });
    generics.make_where_clause().predicates.extend(bounds);
    generics
}

fn distinct(mut types: Vec<TokenStream>) -> impl Iterator<Item = TokenStream> {
    types.sort_by_key(ToString::to_string);
    types.dedup_by_key(|ty| ty.to_string());
    types.into_iter()
}

/// The type parameters, and projections of them, that the open fields hold.
fn held_types(data: &Data) -> Vec<TokenStream> {
    struct Held<'a>(&'a Data, Vec<TokenStream>);
    impl Visit<'_> for Held<'_> {
        fn visit_type_path(&mut self, ty: &TypePath) {
            let (last, is_generic) = (
                ty.path.segments.last(),
                is_generic_type(&Type::Path(ty.clone()), self.0),
            );
            if is_generic && ty.qself.as_ref().is_some_and(|it| it.as_token.is_none()) {
                // `where <T>::A` would be read as generics on the `where`.
                self.1.push(quote!(for<> #ty));
            } else if is_generic {
                self.1.push(ty.to_token_stream());
            } else if last.is_some_and(|it| it.ident != "PhantomData" && it.ident != self.0.name) {
                visit::visit_type_path(self, ty);
            }
        }

        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
    }
    let mut held = Held(data, Vec::new());
    data.open_fields()
        .for_each(|field| held.visit_type(field.standard_type()));
    held.1
}

fn lendable(data: &Data, runtime: &TokenStream, is_cached: bool) -> TokenStream {
    let span = Span::mixed_site();
    // `&dyn A + B` would not parse.
    let types = data.open_fields().map(|field| match &field.ty {
        ty @ (syn::Type::TraitObject(_) | syn::Type::ImplTrait(_)) => quote_spanned!(span=> (#ty)),
        ty => quote_spanned!(span=> #ty),
    });
    let arms = match_fields(
        data,
        TokenStream::new(),
        |_, part| quote_spanned!(span=> #runtime::Lend(#part).list(reach, listing);),
    );
    let reach = data
        .is_enum
        .then(|| quote_spanned!(span=> let reach = reach.alone();));
    quote_spanned! {span=>
        const HAS_PLAIN_NODES: bool = {
            use #runtime::NoPlainNodes as _;
            #is_cached && (false #(|| <#runtime::Lend<&#types>>::HAS_PLAIN_NODES)*)
        };

        #[inline]
        fn list(&self, reach: #runtime::Reach, listing: &mut #runtime::Listing) {
            reach.add(self, listing);
            #reach
            match *self { #arms }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn types_that_are_ambiguous_in_other_places_may_be_fields() {
        for field in ["dyn Shape + Send", "<T>::Item"] {
            let item = format!("struct Holder<T: Iterator> {{ last: {field} }}");
            let output = crate::regtype::derive(item.parse().unwrap());
            syn::parse2::<syn::File>(output).expect(field);
        }
    }
}
