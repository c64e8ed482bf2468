//! `#[pred]`, `#[requires]`, `#[ensures]`, `#[invariant]`, their kin, and `#[contract_trait]`.
//!
//! A function's attributes first gather in one place ([`stack`]), along with the invariants of
//! its [`block`]. They are then parsed ([`parse`]), turned into a [`model`] of what to check,
//! validated ([`valid`]) and expanded into one wrapper ([`expand`]). Bad input expands to an
//! error beside the untouched item.
//!
//! The macros run unoptimized in users' builds, so a body is parsed only when it must be.

mod attribute;
mod block;
mod body;
mod compiled;
mod data;
mod expand;
mod future;
mod implication;
mod item;
mod made;
mod model;
mod only;
mod parse;
mod position;
mod receiver;
mod signature;
mod stack;
mod text;
mod tokens;
mod traits;
mod valid;
mod wrapped;

use proc_macro2::{Ident, Span, TokenStream};
use syn::Result;

use attribute::{Attribute, private_module};
use item::{Item, Sort};
use parse::Written;
use signature::Function;
use stack::Step;
use tokens::code;

/// Expands `#[name(arguments)]`, where `name` is that of an attribute that states conditions.
pub(crate) fn attribute(name: &str, arguments: TokenStream, input: TokenStream) -> TokenStream {
    let attribute = Attribute::new(Ident::new(name, Span::call_site()), arguments);
    or_stand_in(apply(vec![attribute], &input), &input)
}

/// Expands `#[contract(requires(..), ensures(..))]`.
pub(crate) fn several(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let expansion = Attribute::list(arguments).and_then(|list| apply(list, &input));
    or_stand_in(expansion, &input)
}

/// Expands the hidden attribute in which the others have gathered.
pub(crate) fn gathered(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let item = Item::split(input.clone());
    let expansion = Attribute::list(arguments).and_then(|list| expand(&list, &item));
    or_stand_in(expansion, &input)
}

/// Expands `#[contract_trait]`.
pub(crate) fn contract_trait(arguments: TokenStream, input: TokenStream) -> TokenStream {
    traits::expand(arguments, input.clone()).unwrap_or_else(|error| {
        let error = error.into_compile_error();
        quote::quote!(#error #input)
    })
}

/// Expands the hidden macros whose names tell how to mend a read of a moved parameter.
pub(crate) fn read_on_exit(place: TokenStream) -> TokenStream {
    expand::read(place)
}

fn apply(attributes: Vec<Attribute>, input: &TokenStream) -> Result<TokenStream> {
    if attributes.iter().any(|it| for_tests(it).is_some()) {
        return Ok(by_configuration(&attributes, input));
    }
    let mut item = Item::split(input.clone());
    if body::starts_loop(item.header.first()) {
        let error = body::on_a_loop(Span::call_site()).into_compile_error();
        return Ok(code!({ #error #input }));
    }
    valid::is_in_its_place(&attributes, item.sort())?;
    Ok(match stack::gather(attributes, &mut item)? {
        Step::Wait => item.to_tokens(),
        Step::Expand(attributes) => expand(&attributes, &item)?,
        Step::ExpandEarly(attributes) => {
            stack::receipt(&attributes, &item, expand(&attributes, &item)?).to_tokens()
        }
    })
}

/// The plain form of a `test_` attribute.
fn for_tests(attribute: &Attribute) -> Option<Attribute> {
    let name = attribute.name.to_string();
    Some(attribute.renamed(name.strip_prefix("test_")?))
}

/// Only the compiler knows whether this is a test. Otherwise the `test_` conditions, which may
/// name what exists only in tests, are not compiled at all.
fn by_configuration(attributes: &[Attribute], input: &TokenStream) -> TokenStream {
    let (private, runtime) = (
        private_module(attributes),
        Attribute::runtime_of(attributes),
    );
    let in_tests = attributes
        .iter()
        .map(|it| for_tests(it).unwrap_or_else(|| it.clone()));
    let otherwise = attributes.iter().filter(|it| for_tests(it).is_none());
    code! {
        #[cfg_attr(test, #private::contract(#(#in_tests)*))]
        #[cfg_attr(not(test), #private::contract(#runtime #(#otherwise)*))]
        #input
    }
}

fn expand(attributes: &[Attribute], item: &Item) -> Result<TokenStream> {
    match item.sort() {
        Sort::Data => return data::implement(attributes, item),
        Sort::Other => return block::distribute(attributes, item.to_tokens()),
        Sort::Function => {}
    }
    let written = Written::parse(attributes)?;
    valid::has_no_bounds(&written)?;
    if written.clauses.is_empty() && written.compiled.is_empty() && !written.is_counted_as_running {
        return Ok(item.to_tokens());
    }
    let function = Function::parse(item, attributes)?;
    let contract = model::Contract::new(&function, written)?;
    valid::check(&function, &contract)?;
    wrapped::check(&function, &contract)?;
    Ok(expand::wrapper(&function, &contract, attributes))
}

fn or_stand_in(expansion: Result<TokenStream>, input: &TokenStream) -> TokenStream {
    expansion.unwrap_or_else(|error| {
        let mut item = Item::split(input.clone());
        // Parameters that only the contract reads would now look unused.
        let allow = item
            .is_function()
            .then(|| code!(#[allow(unused_variables)]));
        stack::discard(&mut item);
        let (error, item) = (error.into_compile_error(), item.to_tokens());
        quote::quote!(#error #allow #item)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_let_is_refused_whatever_follows_it() {
        for condition in ["let x = n", "let x = 0..n", "let x = n += 1"] {
            let item = "fn f(n: u8) {}".parse().unwrap();
            let output = super::attribute("requires", condition.parse().unwrap(), item);
            assert!(
                output.to_string().contains("`let` is not a `bool`"),
                "{output}"
            );
        }
    }
}
