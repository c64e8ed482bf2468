//! A contract attribute before its arguments are parsed.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::{Error, Result};

use super::tokens::{code, flatten, is_punct, is_word, mentions_word};

/// One of the user's attributes, or an entry by which a block tells its methods something.
#[derive(Clone)]
pub(super) struct Attribute {
    /// The attribute's own name, whatever it was imported as, placed where it was written.
    pub name: Ident,
    /// The path in a leading `crate = path,`.
    pub runtime: Option<TokenStream>,
    /// Those after it.
    pub arguments: TokenStream,
}

/// The attributes that state conditions.
pub(super) const CONDITIONS: &[&str] = &[
    "pred",
    "requires",
    "ensures",
    "invariant",
    "debug_requires",
    "debug_ensures",
    "debug_invariant",
    "test_requires",
    "test_ensures",
    "test_invariant",
];

/// The attributes that are no macros, but are read by one above them.
pub(super) const MARKERS: &[&str] = &["redact", "skip_invariant"];

/// Goes before the name of an invariant that a method has from its block.
pub(super) const INHERITED: &str = "__block_";
/// The entry that tells how to call an invariant that is compiled once.
pub(super) const COMPILED: &str = "__block_compiled_invariant";
/// The entry that has the `only` of the copies before it.
pub(super) const ONLY: &str = "__block_only";
/// The entry of each method in a block that has an `only = outermost`.
pub(super) const RUNNING: &str = "__running";
/// A `#[redact]` that a method has from its block.
pub(super) const SECRET_OF_BLOCK: &str = "__redact";
/// The entry that has a block's header.
pub(super) const HEADER: &str = "__header";
/// The entry that has only a `crate = path`.
const RUNTIME: &str = "__runtime";

impl Attribute {
    pub fn new(name: Ident, arguments: TokenStream) -> Self {
        let tokens = flatten(arguments.clone());
        if !(is_word(tokens.first(), "crate") && is_punct(tokens.get(1), '=')) {
            return Attribute {
                name,
                runtime: None,
                arguments,
            };
        }
        let mut rest = tokens.into_iter().skip(2);
        let is_path = |token: &TokenTree| !is_punct(Some(token), ',');
        Attribute {
            name,
            runtime: Some(rest.by_ref().take_while(is_path).collect()),
            arguments: rest.collect(),
        }
    }

    pub fn renamed(&self, name: &str) -> Self {
        Attribute {
            name: Ident::new(name, self.name.span()),
            ..self.clone()
        }
    }

    /// Reads `name(arguments), ..`, which may start with `crate = path,`.
    pub fn list(arguments: TokenStream) -> Result<Vec<Self>> {
        let mut whole = Attribute::new(Ident::new(RUNTIME, Span::call_site()), arguments);
        let tokens = flatten(std::mem::take(&mut whole.arguments));
        let mut list = Vec::from_iter(whole.runtime.is_some().then_some(whole));
        for entry in tokens.split(|token| is_punct(Some(token), ',')) {
            let is_known = |name: &str| {
                CONDITIONS.contains(&name) || MARKERS.contains(&name) || name.starts_with("__")
            };
            match entry {
                [] => {}
                [TokenTree::Ident(name), TokenTree::Group(arguments)]
                    if arguments.delimiter() == Delimiter::Parenthesis
                        && is_known(&name.to_string()) =>
                {
                    list.push(Attribute::new(name.clone(), arguments.stream()));
                }
                [first, ..] => {
                    let message = "expected contracts with commas between them, \
                                   as in `#[contract(requires(n > 0), ensures(ret > n))]`";
                    return Err(Error::new(first.span(), message));
                }
            }
        }
        Ok(list)
    }

    /// An entry that says nothing but where these attributes find the runtime, if they name it.
    pub fn runtime_of(attributes: &[Attribute]) -> Option<Self> {
        let path = named_runtime(attributes)?;
        let name = Ident::new(RUNTIME, Span::call_site());
        Some(Attribute::new(name, code!(crate = #path)))
    }

    pub fn is_condition(&self) -> bool {
        CONDITIONS.contains(&&*self.name.to_string())
    }

    pub fn is_invariant(&self) -> bool {
        self.name.to_string().ends_with("invariant") && self.name != "skip_invariant"
    }

    pub fn is_inherited(&self) -> bool {
        self.name.to_string().starts_with(INHERITED)
    }

    pub fn may_check_exit(&self) -> bool {
        self.is_invariant()
            || self.name.to_string().ends_with("ensures")
            || (self.name == "pred" && mentions_word(self.arguments.clone(), "success"))
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Attribute {
            name,
            runtime,
            arguments,
        } = self;
        let runtime = runtime.iter();
        tokens.extend(code!(#name(#(crate = #runtime,)* #arguments),));
    }
}

fn named_runtime(attributes: &[Attribute]) -> Option<TokenStream> {
    let is_path = |path: &TokenStream| syn::Path::parse_mod_style.parse2(path.clone()).is_ok();
    let mut named = attributes.iter().filter_map(|a| a.runtime.clone());
    named.find(is_path)
}

/// The path of the runtime's hidden module.
pub(super) fn private_module(attributes: &[Attribute]) -> TokenStream {
    match named_runtime(attributes) {
        Some(path) => code!(#path::__private),
        None => code!(::contracts_runtime::__private),
    }
}
