//! What the derive says about the type itself: that it cannot change behind `&`, and what it holds.

use super::data::{Data, Style};
use super::subject::{as_path, type_arguments};
use super::walk::{generated, runtime_at};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Generics, Type, TypePath, parse_quote};

pub(super) fn expand(data: &Data, runtime: &TokenStream, is_cached: bool) -> TokenStream {
    let ty = &data.ty;
    let (parameters, _, bounds) = data.generics.split_for_impl();
    let trusting = trusting(data, runtime);
    let trusting = &trusting.where_clause;
    let checked = data.open_fields().filter(|field| !is_function(&field.ty));
    let checks = checked.map(|field| {
        let (ty, span) = (&field.ty, generated(field.ty.span()));
        let runtime = runtime_at(runtime, span);
        quote_spanned!(span=> #runtime::immutable::<#ty>();)
    });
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
            fn _vouch #parameters (_: &#ty) #trusting { #(#checks)* }

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #parameters #runtime::Immutable for #ty #trusting {}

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

                #[inline(always)]
                fn target(&self) -> &Self { self }
            }

            #[automatically_derived]
            impl #parameters #runtime::Lendable for #ty #bounds { #lendable }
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

/// The generics, with each parameter that a field holds taken to be immutable. The fields are
/// checked on that assumption, and a field of this type in another one is held to it.
fn trusting(data: &Data, runtime: &TokenStream) -> Generics {
    struct Held<'a>(&'a Data, Vec<TokenStream>);
    impl Visit<'_> for Held<'_> {
        fn visit_type_path(&mut self, ty: &TypePath) {
            let (first, last) = (ty.path.segments.first(), ty.path.segments.last());
            let is_parameter = |name: &syn::Ident| self.0.is_type_parameter(name);
            let is_generic = match &ty.qself {
                Some(qself) => super::subject::mentions(&qself.ty, &is_parameter),
                None => first.is_some_and(|it| is_parameter(&it.ident)),
            };
            if is_generic && ty.qself.as_ref().is_some_and(|it| it.as_token.is_none()) {
                // `where <T>::A` would be read as generics on the `where`.
                self.1.push(quote::quote!(for<> #ty));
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
        .for_each(|field| held.visit_type(&field.ty));
    held.1.sort_by_key(ToString::to_string);
    held.1.dedup_by_key(|ty| ty.to_string());
    let mut generics = data.generics.clone();
    // Spelt as generated, or a lint would find the parameter's bounds in two places.
    let bounds = held.1.iter().map(|ty| -> syn::WherePredicate {
        let ty = ty.clone().into_iter().map(|mut token| {
            token.set_span(generated(token.span()));
            token
        });
        parse_quote!(#(#ty)*: #runtime::Immutable)
    });
    generics.make_where_clause().predicates.extend(bounds);
    generics
}

fn lendable(data: &Data, runtime: &TokenStream, is_cached: bool) -> TokenStream {
    let span = Span::mixed_site();
    // `&dyn A + B` would not parse.
    let types = data.open_fields().map(|field| match &field.ty {
        ty @ (syn::Type::TraitObject(_) | syn::Type::ImplTrait(_)) => quote_spanned!(span=> (#ty)),
        ty => quote_spanned!(span=> #ty),
    });
    let arms = data.constructors.iter().map(|constructor| {
        let fields = (constructor.fields.iter()).filter(|it| !it.is_opaque && !data.is_packed);
        let members: Vec<_> = fields.map(|field| &field.member).collect();
        let parts: Vec<_> = (0..members.len())
            .map(|at| format_ident!("part{at}", span = span))
            .collect();
        let path = data.path_of(&constructor.name);
        quote_spanned! {span=>
            #path { #(#members: ref #parts,)* .. } => {
                #(#runtime::Lend(#parts).list(reach, listing);)*
            }
        }
    });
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
            match *self { #(#arms)* }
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
