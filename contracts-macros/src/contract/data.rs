//! `#[invariant]` on a struct or enum, which implements `Invariant`.

use proc_macro2::TokenStream;
use syn::{Data, DeriveInput, Error, Result};

use super::attribute::{Attribute, private_module};
use super::expand::Evaluator;
use super::item::Item;
use super::parse::{Secret, Written};
use super::tokens::code;
use super::{block, compiled, expand};

/// The type, followed by the impl.
pub(super) fn implement(attributes: &[Attribute], item: &Item) -> Result<TokenStream> {
    let definition: DeriveInput = syn::parse2(item.to_tokens())?;
    let inherit = |it: &Attribute| {
        if it.is_invariant() {
            block::inherit(it)
        } else {
            it.clone()
        }
    };
    let inherited: Vec<_> = attributes.iter().map(inherit).collect();
    let mut written = Written::parse(&inherited)?;
    if written.of_type.is_some() {
        let message = "expected a condition, as in `#[invariant(self.low <= self.high)]`; \
                       the bare form goes on the type's impl blocks";
        return Err(Error::new(proc_macro2::Span::call_site(), message));
    }
    if written.clauses.is_empty() {
        return Ok(item.to_tokens());
    }
    for secret in &mut written.secrets {
        name_from_self(secret, &definition.data)?;
    }
    let mut generics = definition.generics;
    let bounds = written
        .bounds
        .drain(..)
        .flat_map(|clause| clause.predicates);
    generics.make_where_clause().predicates.extend(bounds);
    let Evaluator {
        signature,
        of_type,
        lines,
        ..
    } = compiled::evaluator(&inherited, written)?;
    // A derive may read the type's own documentation, so only rustdoc gets this.
    let docs = expand::section("Invariant", &expand::fenced(&lines), false);

    let (private, name) = (private_module(attributes), &definition.ident);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let Item {
        attributes,
        header,
        body,
        ..
    } = item;
    Ok(code! {
        #(#attributes)* #docs #(#header)* #body
        impl #parameters #private::Invariant for #name #arguments #bounds { fn __evaluate #signature { #of_type } }
    })
}

/// On a type, `#[redact(key)]` means `self.key`.
fn name_from_self(secret: &mut Secret, data: &Data) -> Result<()> {
    if secret.path[0] != "self" {
        secret.path.insert(0, "self".to_owned());
    }
    let is_field = |name: &String| match data {
        Data::Struct(data) => data
            .fields
            .members()
            .any(|it| code!(#it).to_string() == *name),
        _ => false,
    };
    match secret.path.get(1) {
        Some(name) if !is_field(name) => {
            let message = format!("`{name}` is no field of a struct: name one, or `self`");
            Err(Error::new(secret.span, message))
        }
        _ => Ok(()),
    }
}
