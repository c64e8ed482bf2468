//! `#[pred]`, `#[requires]`, `#[ensures]`, `#[invariant]` and `#[contract_trait]`.
//!
//! A function's attributes first gather in one place ([`stack`]). They are then parsed
//! ([`parse`]), turned into a [`model`] of what to check, validated ([`valid`]) and expanded
//! into one wrapper ([`expand`]). Bad input expands to an error beside the untouched item.
//!
//! The macros run unoptimized in users' builds, so a body is parsed only when it must be.

mod body;
mod expand;
mod invariant;
mod item;
mod model;
mod parse;
mod signature;
mod stack;
mod text;
mod tokens;
mod traits;
mod valid;

use proc_macro2::{Ident, Span, TokenStream};

use item::Item;
use parse::Attribute;
use signature::Function;

/// Expands `#[name(arguments)]`, where `name` is `pred`, `requires`, `ensures` or `invariant`.
pub(crate) fn attribute(name: &str, arguments: TokenStream, input: TokenStream) -> TokenStream {
    let attribute = Attribute::new(Ident::new(name, Span::call_site()), arguments);
    let mut item = Item::split(input.clone());
    if name == "invariant" && !item.is_function() {
        return or_stand_in(invariant::distribute(&attribute, input.clone()), || input);
    }
    match stack::gather(attribute, &mut item) {
        Some(attributes) => wrap(&attributes, &item),
        None => item.to_tokens(),
    }
}

/// Expands the hidden attribute in which the others have gathered.
pub(crate) fn gathered(arguments: TokenStream, input: TokenStream) -> TokenStream {
    wrap(&stack::unpack(arguments), &Item::split(input))
}

/// Expands `#[contract_trait]`.
pub(crate) fn contract_trait(arguments: TokenStream, input: TokenStream) -> TokenStream {
    or_stand_in(traits::expand(arguments, input.clone()), || input)
}

/// Expands the hidden macro whose name tells how to mend a read of a moved parameter.
pub(crate) fn read_on_exit(place: TokenStream) -> TokenStream {
    expand::read(place)
}

fn wrap(attributes: &[Attribute], item: &Item) -> TokenStream {
    let wrapper = || {
        let function = Function::parse(item, attributes)?;
        let clauses: syn::Result<Vec<_>> = attributes.iter().map(Attribute::parse).collect();
        let contract = model::Contract::new(&function, clauses?)?;
        valid::check(&function, &contract)?;
        Ok(expand::wrapper(&function, &contract, attributes))
    };
    or_stand_in(wrapper(), || {
        // Parameters that only the contract reads would now look unused.
        let item = item.to_tokens();
        quote::quote!(#[allow(unused_variables)] #item)
    })
}

fn or_stand_in(
    expansion: syn::Result<TokenStream>,
    stand_in: impl FnOnce() -> TokenStream,
) -> TokenStream {
    expansion.unwrap_or_else(|error| {
        let mut tokens = error.into_compile_error();
        tokens.extend([stand_in()]);
        tokens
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
