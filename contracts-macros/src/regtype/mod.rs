//! `#[derive(Regtype)]`.
//!
//! [`syntax`] and [`data`] read the input, [`resolve`] joins them into a [`model`], which
//! [`valid`] and [`bounds`] examine. [`marker`], [`walk`], [`describe`] and [`vouch`] write the code.

mod bounds;
mod data;
mod describe;
mod marker;
mod model;
mod resolve;
mod subject;
mod syntax;
mod valid;
mod vouch;
mod walk;

use data::{Data, regtype_attributes};
use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Meta, Result};
use syntax::{Attribute, Body, Head};

/// What the attributes on the type say.
struct Declared {
    runtime: TokenStream,
    is_cached: bool,
    /// A body is missing where it had an error.
    definitions: Vec<(Head, Option<Body>)>,
}

/// After an error the markers are still declared, so that their uses add no more errors.
pub(crate) fn derive(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let data = Data::new(&input, &mut errors);
    let declared = Declared::read(&input, &mut errors);
    if matches!(input.data, syn::Data::Union(_)) {
        return errors.swap_remove(0).into_compile_error();
    }
    let states = declared.states(&data, &mut errors);

    let runtime = &declared.runtime;
    let texts = declared.definitions.iter().map(|(head, body)| match body {
        Some(body) => format!("{head} = {}", body.choice),
        None => head.to_string(),
    });
    let texts: Vec<_> = texts.collect();
    let markers = (declared.definitions.iter().zip(&texts))
        .map(|((head, _), text)| marker::declare(head, text, &data, runtime, states.is_some()));
    let documentation = marker::document(&texts, &data);
    let vouching = vouch::expand(&data, runtime, declared.is_cached);
    let errors = errors.iter().map(Error::to_compile_error);
    quote!(#(#errors)* #(#markers)* #states #documentation #vouching)
}

impl Declared {
    fn read(input: &DeriveInput, errors: &mut Vec<Error>) -> Self {
        let mut declared = Self {
            runtime: quote!(::contracts_runtime::__private),
            is_cached: true,
            definitions: Vec::new(),
        };
        for attribute in regtype_attributes(&input.attrs) {
            let tokens = match &attribute.meta {
                Meta::List(list) => list.tokens.clone(),
                _ => TokenStream::new(),
            };
            let parsed = Attribute::parse(tokens, attribute.path().span());
            errors.extend(parsed.and_then(|it| declared.add(it, input)).err());
        }
        declared
    }

    fn add(&mut self, attribute: Attribute, input: &DeriveInput) -> Result<()> {
        match attribute {
            Attribute::Uncached => self.is_cached = false,
            Attribute::Crate(path) => self.runtime = quote!(#path::__private),
            Attribute::Definition(head, body) => {
                let name = &head.name;
                let advice = if *name == input.ident {
                    format!(
                        "`{name}` is the type's own name: a regtype needs another, such as `Valid{name}`"
                    )
                } else if self.definitions.iter().any(|(it, _)| it.name == *name) {
                    format!("`{name}` is already defined: join the alternatives with `|`")
                } else {
                    let error = body.as_ref().err().cloned();
                    self.definitions.push((head, body.ok()));
                    return error.map_or(Ok(()), Err);
                };
                return Err(Error::new(name.span(), advice));
            }
        }
        Ok(())
    }

    /// The impls for all the regtypes, or none if there is an error anywhere.
    fn states(&self, data: &Data, errors: &mut Vec<Error>) -> Option<TokenStream> {
        let heads: Vec<_> = self.definitions.iter().map(|(head, _)| head).collect();
        let mut regtypes = Vec::new();
        for (head, body) in &self.definitions {
            let resolved = (body.as_ref())
                .map(|body| resolve::resolve((head, body), &heads, data, &self.runtime));
            match resolved {
                Some(Ok(regtype)) => regtypes.push(regtype),
                Some(Err(error)) => errors.push(error),
                None => {}
            }
        }
        if !errors.is_empty() {
            return None;
        }
        let bounds =
            valid::validate(&regtypes).and_then(|()| bounds::infer(&regtypes, data, &self.runtime));
        let bounds = bounds.map_err(|error| errors.push(error)).ok()?;
        let walker = walk::Walker {
            data,
            runtime: &self.runtime,
            is_cached: self.is_cached,
        };
        let states = regtypes.iter().zip(&bounds);
        Some(
            states
                .map(|(it, bounds)| marker::implement(it, bounds, &walker))
                .collect(),
        )
    }
}
