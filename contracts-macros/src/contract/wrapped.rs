//! Notices that an attribute above the contract has put the body out of its exit checks' reach.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::{Error, Result};

use super::future::Shell;
use super::model::Contract;
use super::signature::{Function, Shape};
use super::tokens::{is_generated, is_punct, is_word, mentions};

const ADVICE: &str = "move this contract above that attribute";

/// How generated code has taken over a parameter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Takeover {
    /// By a `move` closure or async block.
    Moved,
    /// By a variable, or an inner function's parameter, of the same name.
    Shadowed,
}

/// Refuses an exit check that would read a stale copy of a parameter, or one that is gone.
pub(super) fn check(function: &Function, contract: &Contract) -> Result<()> {
    // Each exit check's place, and the variables that it reads.
    let in_place = contract.layers().into_iter().filter_map(|layer| {
        let phase = layer.on_exit();
        let places = phase.literals.iter().flat_map(|it| &it.usage.places);
        Some((
            phase.conditions.first()?.span,
            places.map(|it| it.root.clone()).collect(),
        ))
    });
    let called = contract
        .compiled
        .iter()
        .map(|it| (it.span, vec![Ident::new("self", it.span)]));
    for (span, variables) in called.chain(in_place) {
        if hides_a_future(function) {
            let message = format!(
                "an attribute has moved the body into a future, which ends after this check: {ADVICE}"
            );
            return Err(Error::new(span, message));
        }
        for variable in variables {
            let Some(parameter) = function.parameter(&variable) else {
                continue;
            };
            // Only a macro that rebinds the parameters takes `mut` out of a signature.
            let is_lent = matches!(parameter.shape, Shape::Unique(_));
            if !(is_lent || parameter.is_mutable || function.shell.is_some()) {
                continue;
            }
            let body = function.body.stream();
            let is_wrong = takeover(body.clone(), &parameter.name).is_some_and(|takeover| {
                (is_lent && takeover == Takeover::Moved)
                    || parameter.is_mutable
                    || rebinds(body, &parameter.name)
            });
            if is_wrong {
                let message = format!(
                    "an attribute has moved the body away with `{}`, \
                     which can no longer be read as the body left it: {ADVICE}",
                    parameter.name
                );
                return Err(Error::new(variable.span(), message));
            }
        }
    }
    Ok(())
}

/// Whether the function was `async`, and now has a result that does not say what it yields.
fn hides_a_future(function: &Function) -> bool {
    let is_opaque = function
        .result()
        .is_some_and(|ty| Shape::of(ty) == Shape::Owned);
    is_opaque
        && !function.is_async()
        && Shell::find(&function.body).is_some_and(|it| it.is_generated())
}

pub(super) fn takeover(stream: TokenStream, name: &Ident) -> Option<Takeover> {
    let tokens: Vec<_> = stream.into_iter().collect();
    (0..tokens.len()).find_map(|at| match &tokens[at..] {
        [TokenTree::Group(inner), ..] => takeover(inner.stream(), name),
        [TokenTree::Ident(word), rest @ ..] => {
            let statement = rest.iter().take_while(|it| !is_punct(Some(it), ';'));
            let takeover = match &*word.to_string() {
                "move" => Takeover::Moved,
                "fn" => Takeover::Shadowed,
                "let" if is_rebinding(rest, name) => Takeover::Shadowed,
                _ => return None,
            };
            (is_generated(word) && mentions(statement.cloned().collect(), name)).then_some(takeover)
        }
        _ => None,
    })
}

fn rebinds(stream: TokenStream, name: &Ident) -> bool {
    let tokens: Vec<_> = stream.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Group(inner), ..] => rebinds(inner.stream(), name),
        [TokenTree::Ident(word), rest @ ..] => {
            word == "let" && is_rebinding(rest, name) && is_generated(word)
        }
        _ => false,
    })
}

/// Whether the tokens after a `let` start with `mut name`.
fn is_rebinding(tokens: &[TokenTree], name: &Ident) -> bool {
    let name = if name == "self" {
        "__self".to_owned()
    } else {
        name.to_string()
    };
    is_word(tokens.first(), "mut") && is_word(tokens.get(1), &name)
}
