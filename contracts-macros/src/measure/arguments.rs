//! A measure's parameters after its node, which are remembered with its result.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit::{self, Visit};
use syn::{Error, FnArg, Ident, Lifetime, Pat, Result, Signature, Type, parse_quote};

/// The further parameters, in order.
pub(super) struct Arguments {
    pub names: Vec<Ident>,
    /// The patterns as they were written.
    pub patterns: Vec<Pat>,
}

impl Arguments {
    /// Leaves each of those parameters with a plain name.
    pub fn take(signature: &mut Signature) -> Result<Self> {
        let (mut names, mut patterns) = (Vec::new(), Vec::new());
        for (at, parameter) in signature.inputs.iter_mut().enumerate().skip(1) {
            let FnArg::Typed(parameter) = parameter else {
                continue;
            };
            if let Some(borrow) = borrow_in(&parameter.ty) {
                let advice = "a measure's result is remembered with its arguments, so they cannot \
                              borrow: take an owned value, such as `K` for `&K` or `Arc<str>` for \
                              `&str`; or leave this out, and return what it would be compared with";
                return Err(Error::new_spanned(borrow, advice));
            }
            let name = match &*parameter.pat {
                Pat::Ident(it) if !it.ident.to_string().starts_with('_') => it.ident.clone(),
                _ => format_ident!("argument{at}", span = Span::mixed_site()),
            };
            patterns.push(std::mem::replace(&mut *parameter.pat, parse_quote!(#name)));
            names.push(name);
        }
        Ok(Self { names, patterns })
    }

    /// A tuple may have any length, but only short ones can be compared.
    pub fn nested<T: ToTokens>(parts: &[T]) -> TokenStream {
        match parts.split_at_checked(11) {
            Some((first, rest)) if rest.len() > 1 => {
                let rest = Self::nested(rest);
                quote!((#(#first,)* #rest))
            }
            _ => quote!((#(#parts,)*)),
        }
    }
}

/// The first reference or lifetime in `ty` that is not `'static`.
pub(super) fn borrow_in(ty: &Type) -> Option<TokenStream> {
    struct Search(Option<TokenStream>);
    impl Visit<'_> for Search {
        fn visit_type_reference(&mut self, ty: &syn::TypeReference) {
            match &ty.lifetime {
                Some(it) if it.ident == "static" => visit::visit_type_reference(self, ty),
                _ => _ = self.0.get_or_insert_with(|| ty.to_token_stream()),
            }
        }

        fn visit_lifetime(&mut self, lifetime: &Lifetime) {
            if lifetime.ident != "static" {
                self.0.get_or_insert_with(|| lifetime.to_token_stream());
            }
        }

        // These bind lifetimes of their own.
        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
        fn visit_trait_bound(&mut self, _: &syn::TraitBound) {}
    }
    let mut search = Search(None);
    search.visit_type(ty);
    search.0
}
