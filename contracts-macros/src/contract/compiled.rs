//! Compiles the invariant of an impl block or trait once, for all its functions to call.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{GenericParam, Result};

use super::attribute::{Attribute, private_module};
use super::expand::{self, Evaluator};
use super::item::Item;
use super::model::Contract;
use super::parse::{Block, Written};
use super::signature::{Function, INVARIANT_PREFIX};
use super::tokens::{code, hidden, mentions};
use super::valid;

/// The inside of a function that evaluates the invariants that `written` has from `attributes`.
pub(super) fn evaluator(attributes: &[Attribute], mut written: Written) -> Result<Evaluator> {
    written.block = Some(Block::of_self());
    // An invariant is no function, and so has no name.
    let method = Item::split(code!(
        fn __contract_body_(&self) {}
    ));
    let function = Function::parse(&method, attributes)?;
    let contract = Contract::new(&function, written)?;
    valid::check(&function, &contract)?;
    Ok(expand::evaluator(&function, &contract, attributes))
}

/// A name that nothing else in the module has, and that stays as it is while bodies are edited.
pub(super) fn unique_name(identity: impl Hash) -> Ident {
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    hidden(&format!("{INVARIANT_PREFIX}{:x}", hasher.finish()))
}

/// A type that stands for an impl block, and the items that give it an invariant.
pub(super) struct Marker {
    pub ty: TokenStream,
    pub items: TokenStream,
}

/// Implements the runtime's `Holds` as generically as the block is, so that it applies to just the
/// types that the block does. `lints` are the block's, and `function` follows the name of the impl's.
pub(super) fn marker(
    name: &Ident,
    block: &Block,
    lints: &TokenStream,
    attributes: &[Attribute],
    (signature, statements): (TokenStream, TokenStream),
) -> Marker {
    let (private, ty) = (private_module(attributes), &block.ty);
    // An impl must name each of its parameters, so the marker takes those that the type lacks.
    let is_loose = |name: &Ident| !mentions(ty.to_token_stream(), name);
    let (mut declared, mut passed, mut held) = (Vec::new(), Vec::new(), Vec::new());
    for parameter in &block.generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) if is_loose(ident) => {
                declared.push(code!(#ident: ?::core::marker::Sized));
                held.push(code!(::core::marker::PhantomData<#ident>));
                passed.push(ident);
            }
            GenericParam::Const(constant) if is_loose(&constant.ident) => {
                declared.push(constant.to_token_stream());
                passed.push(&constant.ident);
            }
            _ => {}
        }
    }
    let marker = code!(#name<#(#passed),*>);
    let (parameters, _, bounds) = block.generics.split_for_impl();
    // In the block itself, its trait's methods are in scope.
    let implements = block.implements.as_ref();
    let import = implements.filter(|it| it.segments.len() > 1).map(|path| {
        let (root, names) = (path.leading_colon, path.segments.iter().map(|it| &it.ident));
        code!(use #root #(#names)::* as _;)
    });
    Marker {
        items: code! {
            #[doc(hidden)]
            struct #name<#(#declared),*>(#(#held),*);
            #lints
            impl #parameters #private::Holds<#marker> for #ty #bounds {
                fn __evaluate #signature { #import #statements }
            }
        },
        ty: marker,
    }
}
