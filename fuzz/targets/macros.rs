//! Expands a Rust file's macros as the compiler would. None may panic, and their output must parse.

#![no_main]

extern crate proc_macro;

#[path = "../../contracts-macros/src/contract/mod.rs"]
#[allow(dead_code)]
mod contract;
#[path = "../../contracts-macros/src/measure/mod.rs"]
mod measure;
#[path = "../../contracts-macros/src/regtype/mod.rs"]
mod regtype;
#[path = "../../contracts-macros/src/term/mod.rs"]
mod term;

use libfuzzer_sys::{Corpus, fuzz_target};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, Meta, TraitItem};

/// The compiler's own limit on macros that expand to macros.
const RECURSION_LIMIT: usize = 128;

fuzz_target!(|text: &str| -> Corpus {
    match syn::parse_str::<syn::File>(text) {
        Ok(file) => Expander { depth: 0 }.visit_file(&file),
        Err(_) => return Corpus::Reject,
    }
    Corpus::Keep
});

struct Expander {
    depth: usize,
}

impl Expander {
    /// Applies the first of our attributes on `item`. Returns `false` if it has none.
    fn expand<T: Parse + ToTokens>(&mut self, item: &T, visit: fn(&mut Self, &T)) -> bool {
        let split = |input: ParseStream| {
            let attributes = input.call(Attribute::parse_outer)?;
            Ok((attributes, input.parse::<TokenStream>()?))
        };
        let (attributes, rest) = split.parse2(item.to_token_stream()).unwrap();
        let output = (0..attributes.len()).find_map(|index| {
            let (before, after) = (&attributes[..index], &attributes[index + 1..]);
            apply(&attributes[index], quote!(#(#before)* #(#after)* #rest))
        });
        let Some(output) = output else { return false };
        self.depth += 1;
        assert!(self.depth < RECURSION_LIMIT, "the expansion does not end");
        for item in parse_all(output) {
            visit(self, &item);
        }
        self.depth -= 1;
        true
    }
}

fn apply(attribute: &Attribute, item: TokenStream) -> Option<TokenStream> {
    let arguments = match &attribute.meta {
        Meta::List(list) => list.tokens.clone(),
        Meta::Path(_) => TokenStream::new(),
        Meta::NameValue(_) => return None,
    };
    let name = attribute.path().segments.last()?.ident.to_string();
    Some(match &*name {
        "pred" | "requires" | "ensures" | "invariant" | "debug_requires" | "debug_ensures"
        | "debug_invariant" | "test_requires" | "test_ensures" | "test_invariant" => {
            contract::attribute(&name, arguments, item)
        }
        "contract" => contract::several(arguments, item),
        "gathered" | "put_skip_invariant_on_a_const_fn_unless_the_invariant_is_const" => {
            contract::gathered(arguments, item)
        }
        "expanded" => item,
        "contract_trait" => contract::contract_trait(arguments, item),
        "measure" => measure::expand(arguments, item),
        "prolog" => term::prolog::attribute(arguments, item),
        _ => return None,
    })
}

fn parse_all<T: Parse>(output: TokenStream) -> Vec<T> {
    let all = |input: ParseStream| {
        std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
    };
    all.parse2(output.clone())
        .unwrap_or_else(|error| panic!("the output does not parse ({error}): {output}"))
}

impl Visit<'_> for Expander {
    fn visit_item(&mut self, item: &Item) {
        if self.expand(item, |it, item| it.visit_item(item)) {
            return;
        }
        if let Item::Struct(_) | Item::Enum(_) | Item::Union(_) = item
            && self.depth == 0
        {
            parse_all::<Item>(regtype::derive(item.to_token_stream()));
            parse_all::<Item>(term::value::derive(item.to_token_stream()));
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !self.expand(item, |it, item| it.visit_impl_item(item)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_trait_item(&mut self, item: &TraitItem) {
        if !self.expand(item, |it, item| it.visit_trait_item(item)) {
            visit::visit_trait_item(self, item);
        }
    }
}
