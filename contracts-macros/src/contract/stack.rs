//! Gathers all the contract attributes of one item, and chooses when they are expanded.
//!
//! An attribute cannot recognize its siblings, which may be renamed, and must not swallow
//! them, or their imports would count as unused. So each one moves its own arguments into a
//! hidden attribute at the end of the list, and whichever is expanded last builds the wrapper.
//!
//! That puts the wrapper around what other attributes make of the body, so that a memoizer, say,
//! cannot skip it. But exit checks may have to be in the very scope of the body. Then the wrapper
//! is built early, and leaves a receipt by which a renamed sibling can undo that and join in.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::attribute::{Attribute, COMPILED, CONDITIONS, MARKERS, SECRET_OF_BLOCK, private_module};
use super::item::{Item, RawAttribute};
use super::signature::{Function, Shape};
use super::tokens::{code, group, is_punct, is_word, mentions};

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

/// The hidden attribute in which the others gather.
const GATHERED: &str = "gathered";
/// The same under another name, which the compiler shows if the invariant cannot be `const`.
const GATHERED_ON_CONST_FN: &str = "put_skip_invariant_on_a_const_fn_unless_the_invariant_is_const";
const RECEIPT: &str = "expanded";

/// What is to be done with an item's attributes.
pub(super) enum Step {
    /// They are stored on the item, as more may follow.
    Wait,
    Expand(Vec<Attribute>),
    /// Expand them ahead of attributes that are unknown, and add a [`receipt`].
    ExpandEarly(Vec<Attribute>),
}

/// Adds `new` to the attributes gathered on `item`.
pub(super) fn gather(new: Vec<Attribute>, item: &mut Item) -> Result<Step> {
    let mut gathered = Vec::new();
    let mut markers = Vec::new();
    let (mut siblings, mut others) = (Vec::new(), Vec::new());
    let mut has_unknown = false;
    for other in std::mem::take(&mut item.attributes) {
        let (name, arguments, is_hidden) = name_and_arguments(&other);
        match name.as_ref().map(Ident::to_string).as_deref() {
            Some(GATHERED | GATHERED_ON_CONST_FN) if is_hidden => {
                gathered.extend(Attribute::list(arguments)?);
            }
            Some(RECEIPT) if is_hidden => {
                gathered.extend(undo(arguments, &new, item, &mut others)?)
            }
            Some(word) if MARKERS.contains(&word) => {
                markers.extend(name.map(|name| Attribute::new(name, arguments)));
            }
            Some(word) if CONDITIONS.contains(&word) || word == "contract" => siblings.push(other),
            word => {
                has_unknown |= !word.is_some_and(|word| BUILT_IN.contains(&word));
                others.push(other);
            }
        }
    }
    gathered.extend(new.into_iter().chain(markers));
    let has_siblings = !siblings.is_empty();
    // Siblings go first, so that a contract is in one piece before another attribute runs.
    item.attributes = siblings.into_iter().chain(others).collect();

    let on_const_fn = gathered
        .iter()
        .any(|it| it.is_inherited() && it.name != COMPILED)
        && item.const_keyword().is_some();
    if !(has_siblings || on_const_fn) {
        if !(has_unknown && item.is_function()) {
            return Ok(Step::Expand(gathered));
        }
        if needs_scope_of_body(&gathered, item) {
            return Ok(Step::ExpandEarly(gathered));
        }
    }
    let (name, span) = match item.const_keyword().filter(|_| on_const_fn) {
        Some(keyword) => (GATHERED_ON_CONST_FN, keyword.span()),
        None => (GATHERED, Span::call_site()),
    };
    let stored = hidden_attribute(name, &gathered, code!(#(#gathered)*), span);
    item.attributes.push(stored);
    Ok(Step::Wait)
}

/// The last name of an attribute's path, its arguments, and whether it is in the hidden module.
fn name_and_arguments(attribute: &RawAttribute) -> (Option<Ident>, TokenStream, bool) {
    let mut path = attribute.contents();
    let mut arguments = TokenStream::new();
    if let [_, .., TokenTree::Group(last)] = path.as_slice() {
        arguments = last.stream();
        path.pop();
    }
    match path.as_slice() {
        [TokenTree::Ident(name), next, ..] if is_punct(Some(next), '=') => {
            (Some(name.clone()), arguments, false)
        }
        [.., module, _, _, TokenTree::Ident(name)] => {
            let is_hidden = is_word(Some(module), "__private");
            let is_ours =
                is_hidden || CONDITIONS.contains(&&*name.to_string()) || name == "contract";
            (is_ours.then(|| name.clone()), arguments, is_hidden)
        }
        [TokenTree::Ident(name)] => (Some(name.clone()), arguments, false),
        _ => (None, arguments, false),
    }
}

/// Whether exit checks could go wrong around what another attribute makes of the body. It may
/// move the body into a future, or the parameters into a closure.
fn needs_scope_of_body(attributes: &[Attribute], item: &Item) -> bool {
    let Ok(function) = Function::parse(item, attributes) else {
        return false;
    };
    let mut on_exit = attributes.iter().filter(|it| it.may_check_exit());
    on_exit.any(|attribute| {
        let mut parameters = function.parameters.iter();
        function.is_async()
            || parameters.any(|parameter| {
                let is_read = match attribute.is_inherited() {
                    true => parameter.name == "self",
                    false => mentions(attribute.arguments.clone(), &parameter.name),
                };
                let is_copied = !matches!(parameter.shape, Shape::Unique(_) | Shape::Owned);
                is_read && (parameter.is_mutable || !is_copied)
            })
    })
}

fn hidden_attribute(
    name: &str,
    attributes: &[Attribute],
    arguments: TokenStream,
    span: Span,
) -> RawAttribute {
    let (private, name) = (
        private_module(attributes),
        Ident::new(name, Span::mixed_site()),
    );
    let mut pound = Punct::new('#', Spacing::Alone);
    pound.set_span(span);
    RawAttribute {
        pound,
        brackets: group(Delimiter::Bracket, span, code!(#private::#name(#arguments))),
    }
}

/// Adds to `expansion` all that is needed to get `original` back.
pub(super) fn receipt(attributes: &[Attribute], original: &Item, expansion: TokenStream) -> Item {
    let mut expansion = Item::split(expansion);
    let added = expansion
        .attributes
        .len()
        .saturating_sub(original.attributes.len());
    let (print, header, body) = (fingerprint(&expansion), &original.header, &original.body);
    let arguments = code!(#print #added (#(#attributes)*) (#(#header)* #body));
    let receipt = hidden_attribute(RECEIPT, attributes, arguments, Span::call_site());
    expansion.attributes.push(receipt);
    expansion
}

/// Puts the function back as it was, and returns its attributes. If another attribute has changed
/// it since, its wrapper stays, and the `new` attributes get one of their own.
fn undo(
    receipt: TokenStream,
    new: &[Attribute],
    item: &mut Item,
    others: &mut Vec<RawAttribute>,
) -> Result<Vec<Attribute>> {
    let parts: Vec<_> = receipt.into_iter().collect();
    let [
        print,
        added,
        TokenTree::Group(list),
        TokenTree::Group(original),
    ] = parts.as_slice()
    else {
        return Ok(Vec::new());
    };
    let mut earlier = Attribute::list(list.stream())?;
    if print.to_string() == fingerprint(item).to_string() {
        let added = added
            .to_string()
            .trim_end_matches("usize")
            .parse()
            .unwrap_or(0);
        others.truncate(others.len().saturating_sub(added));
        *item = Item::split(original.stream());
        return Ok(earlier);
    }
    let is_case = |attribute: &&Attribute| attribute.name == "pred";
    if let (Some(_), Some(case)) = (earlier.iter().find(is_case), new.iter().find(is_case)) {
        let message = "another attribute stands between this case and the others: move it up";
        return Err(Error::new(case.name.span(), message));
    }
    earlier.retain(|attribute| attribute.name == "redact" || attribute.name == SECRET_OF_BLOCK);
    Ok(earlier)
}

/// Unlike the tokens' text, this is the same after they have been through the compiler.
fn fingerprint(function: &Item) -> proc_macro2::Literal {
    fn add(tokens: impl IntoIterator<Item = TokenTree>, hasher: &mut DefaultHasher) {
        for token in tokens {
            match token {
                TokenTree::Group(inner) => add(inner.stream(), hasher),
                other => other.to_string().hash(hasher),
            }
        }
    }
    let mut hasher = DefaultHasher::new();
    let body = function.body.clone().map(TokenTree::Group);
    add(function.header.iter().cloned().chain(body), &mut hasher);
    proc_macro2::Literal::u64_suffixed(hasher.finish())
}

/// Takes off an item, and off its methods, what would add errors to one that was just reported.
pub(super) fn discard(item: &mut Item) {
    fn is_ours(attribute: &RawAttribute) -> bool {
        let (name, _, is_hidden) = name_and_arguments(attribute);
        is_hidden || name.is_some_and(|name| MARKERS.contains(&&*name.to_string()))
    }

    item.attributes.retain(|attribute| !is_ours(attribute));
    if let Some(body) = item.body.clone().filter(|_| !item.is_function()) {
        let mut kept: Vec<TokenTree> = Vec::new();
        for token in body.stream() {
            match (kept.last().cloned(), token) {
                (Some(TokenTree::Punct(pound)), TokenTree::Group(brackets))
                    if is_ours(&RawAttribute {
                        pound: pound.clone(),
                        brackets: brackets.clone(),
                    }) && pound.as_char() == '#' =>
                {
                    kept.pop();
                }
                (_, token) => kept.push(token),
            }
        }
        item.body = Some(group(
            Delimiter::Brace,
            body.span(),
            kept.into_iter().collect(),
        ));
    }
}
