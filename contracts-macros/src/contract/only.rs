//! `only = mutators` and `only = outermost`, which narrow the invariant of a block.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitBool, Result};

use super::attribute::Attribute;
use super::tokens::{flatten, is_punct, is_word};

/// Which calls an invariant is checked around.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Only {
    /// Not those that take `&self`.
    pub mutators: bool,
    /// Not those made while a function of the same value is running.
    pub outermost: bool,
}

impl Only {
    /// Takes the options out of the attribute's arguments.
    pub fn take(attribute: &mut Attribute) -> Result<Self> {
        let tokens = flatten(attribute.arguments.clone());
        let (mut only, mut rest) = (Only::default(), TokenStream::new());
        for entry in tokens.split_inclusive(|token| is_punct(Some(token), ',')) {
            let is_comma = is_punct(entry.last(), ',');
            match &entry[..entry.len() - usize::from(is_comma)] {
                option if !is_option(option) => rest.extend(entry.iter().cloned()),
                [_, _, word] if is_word(Some(word), "mutators") => only.mutators = true,
                [_, _, word] if is_word(Some(word), "outermost") => only.outermost = true,
                option => {
                    let message =
                        "expected `only = mutators` or `only = outermost`; both may be given";
                    return Err(Error::new(option[option.len().min(3) - 1].span(), message));
                }
            }
        }
        if only != Only::default() {
            attribute.arguments = rest;
        }
        Ok(only)
    }

    /// Where two invariants are checked as one, a call is passed over only if both would.
    pub fn and(self, other: Self) -> Self {
        Only {
            mutators: self.mutators && other.mutators,
            outermost: self.outermost && other.outermost,
        }
    }
}

fn is_option(entry: &[TokenTree]) -> bool {
    is_word(entry.first(), "only") && is_punct(entry.get(1), '=') && !is_punct(entry.get(2), '=')
}

/// As a block hands it to its functions.
impl ToTokens for Only {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.mutators.to_tokens(tokens);
        self.outermost.to_tokens(tokens);
    }
}

impl Parse for Only {
    fn parse(input: ParseStream) -> Result<Self> {
        Ok(Only {
            mutators: input.parse::<LitBool>()?.value,
            outermost: input.parse::<LitBool>()?.value,
        })
    }
}
