//! The items that stand for each regtype: its marker type, `holds`, `check` and its state.

use super::bounds::Bounds;
use super::data::Data;
use super::describe::shape;
use super::model::Regtype;
use super::syntax::Head;
use super::walk::Walker;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::{GenericParam, WherePredicate, parse_quote};

/// The marker type. If `works` is false its methods only type-check, beside an error.
pub(super) fn declare(
    head: &Head,
    text: &str,
    data: &Data,
    runtime: &TokenStream,
    works: bool,
) -> TokenStream {
    let span = Span::mixed_site();
    let (name, parameters, visibility) = (&head.name, &head.parameters, &data.visibility);
    let summary = format!("A regtype of [`{}`].\n\n```text\n{text}\n```", data.name);
    let methods = if works {
        quote_spanned! {span=>
            /// Whether `value`, or what it points to, is in this regtype.
            #[inline]
            #[must_use]
            pub fn holds<__T: ?::core::marker::Sized, __Via>(value: &__T) -> bool
            where
                Self: #runtime::Matcher<__T, __Via>,
            {
                #runtime::holds::<Self, __T, __Via>(value)
            }

            /// The same test, which tells what is wrong.
            ///
            /// # Errors
            /// The path to the bad part, what was expected there and what was found.
            pub fn check<__T: ?::core::marker::Sized, __Via>(value: &__T) -> ::core::result::Result<(), #runtime::Mismatch>
            where
                Self: #runtime::Matcher<__T, __Via>,
            {
                #runtime::check::<Self, __T, __Via>(value)
            }
        }
    } else {
        quote_spanned! {span=>
            #[doc(hidden)]
            pub fn holds<__T: ?::core::marker::Sized>(_: &__T) -> bool { false }
            #[doc(hidden)]
            pub fn check<__T: ?::core::marker::Sized>(_: &__T) -> ::core::result::Result<(), #runtime::Mismatch> {
                ::core::result::Result::Ok(())
            }
        }
    };
    let stand_in = (!works).then(|| {
        quote_spanned! {span=>
            impl<#(#parameters,)* __T: ?::core::marker::Sized> #runtime::Prop<__T> for #name<#(#parameters),*> {
                fn holds(_: &__T) -> bool { false }
            }
        }
    });
    quote_spanned! {span=>
        #[doc = #summary]
        #[derive(Clone, Copy, Debug)]
        #visibility struct #name<#(#parameters),*> {
            _parameters: ::core::marker::PhantomData<fn() -> (#(#parameters,)*)>,
        }

        impl<#(#parameters),*> #name<#(#parameters),*> { #methods }

        #stand_in
    }
}

/// The impl that makes the marker a state of the automaton.
pub(super) fn implement(
    regtype: &Regtype<'_>,
    bounds: &Bounds,
    walker: &Walker<'_>,
) -> TokenStream {
    let span = Span::mixed_site();
    let Walker {
        data,
        runtime,
        is_cached,
    } = *walker;
    let (name, parameters, ty) = (&regtype.head.name, &regtype.parameters, &data.ty);
    let vias: Vec<_> = (0..bounds.needs().count())
        .map(|at| format_ident!("__Via{at}"))
        .collect();

    let mut generics = data.generics.clone();
    let added = (parameters.iter().chain(&vias)).map(|it| -> GenericParam { parse_quote!(#it) });
    generics.params.extend(added);
    let needs = bounds.needs().zip(&vias).map(|(need, via)| {
        let (name, subject) = (&need.name, &need.subject);
        quote_spanned!(span=> #name: #runtime::Matcher<#subject, #via>)
    });
    let own = generics.where_clause.iter().flat_map(|it| &it.predicates);
    let own = own.map(<WherePredicate as quote::ToTokens>::to_token_stream);
    let predicates = own.chain(needs).chain(bounds.written().cloned());
    let (impl_generics, ..) = generics.split_for_impl();

    let walk = walker.regtype(&regtype.body);
    let shape = shape(&regtype.body, walker);
    quote_spanned! {span=>
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #impl_generics #runtime::Matcher<#ty, #runtime::AsRegtype<(#(#vias,)*)>>
            for #name<#(#parameters),*>
        where
            #(#predicates,)*
        {
            const CACHED: bool = #is_cached;

            #[inline]
            fn walk<__V: #runtime::Verdict>(value: &#ty, check: &mut #runtime::RegtypeCheck<__V>) -> __V {
                #walk
            }

            #runtime::if_describing! {
                fn describe() -> ::core::option::Option<#runtime::Named>
                where
                    Self: 'static,
                    #ty: 'static,
                {
                    ::core::option::Option::Some(#runtime::Named::new::<Self, #ty>(|| #shape))
                }
            }
        }
    }
}

/// A derive cannot add to its item's documentation, but an impl block's shows on the same page.
pub(super) fn document(texts: &[String], data: &Data) -> TokenStream {
    if texts.is_empty() {
        return TokenStream::new();
    }
    let summary = format!("# Regtypes\n\n```text\n{}\n```", texts.join("\n"));
    let (ty, (parameters, _, bounds)) = (&data.ty, data.generics.split_for_impl());
    quote_spanned! {Span::mixed_site()=>
        #[doc = #summary]
        impl #parameters #ty #bounds {}
    }
}
