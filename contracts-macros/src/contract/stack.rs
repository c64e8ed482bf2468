//! Gathers all the contract attributes of one function.
//!
//! An attribute cannot recognize its siblings, which may be renamed, and must not swallow
//! them, or their imports would count as unused. So each one moves its own arguments into a
//! hidden attribute at the end of the list, and whichever is expanded last builds the wrapper.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use super::item::{Item, RawAttribute};
use super::parse::{self, Attribute};
use super::tokens::{code, is_punct, is_word};

/// Built-in attributes, which cannot be ours under another name.
const BUILT_IN: &[&str] = &[
    "doc",
    "inline",
    "must_use",
    "track_caller",
    "cold",
    "allow",
    "expect",
    "warn",
    "deny",
    "forbid",
    "deprecated",
    "cfg",
];

/// Adds `attribute` to those gathered on `item`, and returns them all if no more can follow.
pub(super) fn gather(attribute: Attribute, item: &mut Item) -> Option<Vec<Attribute>> {
    let mut gathered = Vec::new();
    let mut complete = true;
    item.attributes.retain(|other| {
        let contents = other.contents();
        if let Some(earlier) = packed(&contents) {
            gathered.extend(unpack(earlier));
            return false;
        }
        complete &= !is_punct(contents.get(1), ':')
            && BUILT_IN.iter().any(|name| is_word(contents.first(), name));
        true
    });
    gathered.push(attribute);
    if complete || !item.is_function() {
        return Some(gathered);
    }
    item.attributes.push(pack(&gathered));
    None
}

/// Adds `attribute` to a method from outside, leaving it to be expanded in its turn.
pub(super) fn defer(attribute: Attribute, attributes: &mut Vec<syn::Attribute>) -> syn::Result<()> {
    use quote::ToTokens;
    use syn::parse::Parser;

    let mut gathered = Vec::new();
    attributes.retain(|other| {
        let contents: Vec<_> = other.meta.to_token_stream().into_iter().collect();
        let earlier = packed(&contents);
        gathered.extend(earlier.clone().into_iter().flat_map(unpack));
        earlier.is_none()
    });
    gathered.push(attribute);
    attributes.extend(syn::Attribute::parse_outer.parse2(pack(&gathered).into_token_stream())?);
    Ok(())
}

fn pack(attributes: &[Attribute]) -> RawAttribute {
    let private = parse::private_module(attributes);
    let entries = attributes.iter().map(|attribute| {
        let Attribute { name, arguments } = attribute;
        code!(#name(#arguments))
    });
    RawAttribute {
        pound: Punct::new('#', Spacing::Alone),
        brackets: Group::new(Delimiter::Bracket, code!(#private::contract(#(#entries)*))),
    }
}

/// The arguments of the hidden attribute, if these are its tokens.
fn packed(contents: &[TokenTree]) -> Option<TokenStream> {
    match contents {
        [.., module, _, _, name, TokenTree::Group(arguments)]
            if is_word(Some(name), "contract") && is_word(Some(module), "__private") =>
        {
            Some(arguments.stream())
        }
        _ => None,
    }
}

pub(super) fn unpack(arguments: TokenStream) -> Vec<Attribute> {
    let tokens: Vec<_> = arguments.into_iter().collect();
    let entry = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(name), TokenTree::Group(arguments)] => {
            Some(Attribute::new(name.clone(), arguments.stream()))
        }
        _ => None,
    };
    tokens.chunks(2).filter_map(entry).collect()
}
