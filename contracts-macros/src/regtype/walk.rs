//! Turns a regtype's patterns into the code that matches one value.
//!
//! Each piece is an expression of the verdict type `__V`, over the variables `value` and `check`.

use super::data::Data;
use super::model::{Alternative, Meaning, Pattern, Position};
use super::syntax::compact;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote_spanned};
use std::collections::BTreeSet;
use std::mem::discriminant;
use syn::Ident;

pub(super) struct Walker<'a> {
    pub(super) data: &'a Data,
    pub(super) runtime: &'a TokenStream,
    pub(super) is_cached: bool,
}

/// A span that errors point to the user's tokens with, but that lints know to be generated.
pub(super) fn generated(at: Span) -> Span {
    Span::mixed_site().located_at(at)
}

/// The runtime's path, moved to `span` so that an error about one of its items points there.
pub(super) fn runtime_at(runtime: &TokenStream, span: Span) -> TokenStream {
    let moved = runtime.clone().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    });
    moved.collect()
}

macro_rules! code {
    ($($tokens:tt)*) => { quote_spanned!(Span::mixed_site()=> $($tokens)*) };
}

fn pass() -> TokenStream {
    code!(__V::PASS)
}

fn binding(index: usize) -> Ident {
    format_ident!("part{index}", span = Span::mixed_site())
}

/// A value that `position` applies to, and the step that leads to it.
struct Part<'a> {
    binding: Ident,
    step: String,
    position: &'a Position,
}

impl Walker<'_> {
    /// The code for a whole regtype, whose value is behind no pointer.
    pub(super) fn regtype(&self, body: &Position) -> TokenStream {
        let mut asks_others = false;
        body.for_each(&mut |_, it| {
            asks_others |= matches!(
                it.pattern,
                Pattern::Name(_, Meaning::Foreign | Meaning::Parameter(_))
            );
        });
        let weigh = asks_others.then(|| code!(check.count_bytes(value);));
        let walk = self.alternatives(body, true);
        code!(#weigh #walk)
    }

    pub(super) fn position(&self, position: &Position) -> TokenStream {
        self.alternatives(position, false)
    }

    fn alternatives(&self, position: &Position, is_top: bool) -> TokenStream {
        if position.accepts_anything() {
            return pass();
        }
        let groups = groups(&position.alternatives);
        let model = position.subject.model(self.data, self.runtime);
        either(
            groups
                .iter()
                .map(|group| self.group(group, model.as_ref(), is_top))
                .collect(),
        )
    }

    /// The code for alternatives that one `match` can tell apart. Under `like`, a `model` leads
    /// through the value's layers.
    fn group(
        &self,
        group: &[&Alternative],
        model: Option<&TokenStream>,
        is_top: bool,
    ) -> TokenStream {
        let span = generated(group[0].span);
        let runtime = runtime_at(self.runtime, span);
        let is_cached = self.is_cached;
        let texts = group.iter().map(|it| &it.text);
        let expected = code!(&[#(#texts),*]);
        let like = model.map(|model| quote_spanned!(span=> <#model as #runtime::Like<_>>));
        let through = (like.clone()).unwrap_or_else(|| quote_spanned!(span=> #runtime::Through));
        let inside = match &group[0].pattern {
            Pattern::Any => return pass(),
            Pattern::Name(path, _) if like.is_some() => {
                return quote_spanned! {span=>
                    #runtime::ask::<#path, #model, _, _, __V>(value, check)
                        .showing(|| #runtime::Show(#like::target(value)).text())
                };
            }
            Pattern::Name(path, _) => {
                return quote_spanned! {span=>
                    #runtime::Apply::<#path, _>::about(value)
                        .walk(value, check)
                        .showing(|| #runtime::Show(value).text())
                };
            }
            Pattern::Literal(_) => {
                let test = literal_test(group);
                let unwrap =
                    like.map(|like| quote_spanned!(span=> let value = #like::target(value);));
                return quote_spanned! {span=> {
                    #unwrap
                    let value = #runtime::Through::target(value);
                    if #test { __V::PASS } else { __V::fail(|| #runtime::Refusal::of_value(#expected, value)) }
                }};
            }
            Pattern::Constructor(..) if is_top => return self.constructors(group, &expected),
            Pattern::Constructor(..) => self.constructors(group, &expected),
            Pattern::None | Pattern::Some(_) => self.options(group, &expected, model.is_some()),
            Pattern::Tuple(_) | Pattern::Every(_) | Pattern::EveryPair(_) => either(
                group
                    .iter()
                    .map(|it| self.collection(it, model.is_some()))
                    .collect(),
            ),
        };
        quote_spanned! {span=>
            #through::through(value, check, #is_cached, |value, check| #inside)
        }
    }

    fn refuse(&self, expected: &TokenStream, found: TokenStream) -> TokenStream {
        let runtime = self.runtime;
        code!(__V::fail(|| #runtime::Refusal::new(#expected, #found)))
    }

    fn constructors(&self, group: &[&Alternative], expected: &TokenStream) -> TokenStream {
        let mut cases = vec![Vec::new(); self.data.constructors.len()];
        for alternative in group {
            if let Pattern::Constructor(index, name, fields) = &alternative.pattern {
                cases[*index].push((name, fields.as_slice()));
            }
        }
        let arms = (cases.iter().enumerate()).filter_map(|(index, cases)| {
            let (name, _) = cases.first()?;
            let all_fields = &self.data.constructors[index].fields;
            let prefix = if self.data.is_enum { format!("{name}.") } else { String::new() };
            let mut bound = BTreeSet::new();
            let tries = cases.iter().map(|(_, fields)| {
                let fields = fields.iter().filter(|(_, it)| !it.accepts_anything());
                self.all(fields.map(|(field, position)| {
                    bound.insert(*field);
                    Part {
                        binding: binding(*field),
                        step: format!("{prefix}{}", compact(&all_fields[*field].member)),
                        position,
                    }
                }))
            });
            let body = either(tries.collect());
            let members = bound.iter().map(|&field| &all_fields[field].member);
            let bindings = bound.iter().map(|&field| binding(field));
            let path = self.data.path_of(name);
            Some(quote_spanned!(generated(name.span())=> #path { #(#members: #bindings,)* .. } => #body,))
        });
        let runtime = self.runtime;
        let others = cases.iter().any(Vec::is_empty).then(|| {
            let refusal = self.refuse(expected, code!(#runtime::Derived::constructor(value)));
            code!(_ => #refusal,)
        });
        let span = generated(group[0].span);
        quote_spanned!(span=> match value { #(#arms)* #others })
    }

    fn options(
        &self,
        group: &[&Alternative],
        expected: &TokenStream,
        is_like: bool,
    ) -> TokenStream {
        let contents = group.iter().filter_map(|it| match &it.pattern {
            Pattern::Some(content) => Some(self.position(content)),
            _ => None,
        });
        let contents: Vec<_> = contents.collect();
        let none = match contents.len() < group.len() {
            true => pass(),
            false => self.refuse(expected, code!("None")),
        };
        let some = match contents.is_empty() {
            true => self.refuse(expected, code!("Some(..)")),
            false => either(contents),
        };
        let span = generated(group[0].span);
        let runtime = runtime_at(self.runtime, span);
        let content = match is_like {
            true => quote_spanned!(span=> #runtime::content),
            false => quote_spanned!(span=> ::core::option::Option::as_ref),
        };
        quote_spanned! {span=>
            match #content(value) {
                ::core::option::Option::Some(value) => #some,
                ::core::option::Option::None => #none,
            }
        }
    }

    fn collection(&self, alternative: &Alternative, is_like: bool) -> TokenStream {
        let span = generated(alternative.span);
        let runtime = runtime_at(self.runtime, span);
        let is_cached = self.is_cached;
        let parts = alternative.pattern.parts();
        let bindings: Vec<_> = (0..parts.len()).map(binding).collect();
        let fields = || {
            self.all(parts.iter().enumerate().map(|(index, position)| Part {
                binding: binding(index),
                step: index.to_string(),
                position,
            }))
        };
        let [sequence, pairs] = ["Sequence", "Pairs"].map(|name| {
            let name = Ident::new(name, span);
            (!is_like).then(|| quote_spanned!(span=> #name::))
        });
        match &alternative.pattern {
            Pattern::Every(element) => {
                let element = self.position(element);
                quote_spanned!(span=> #runtime::#sequence every(value, check, #is_cached, |value, check| #element))
            }
            Pattern::EveryPair(_) => {
                let fields = fields();
                quote_spanned!(span=> #runtime::#pairs every_pair(value, check, #is_cached, |(#(#bindings),*), check| #fields))
            }
            _ => {
                let fields = fields();
                quote_spanned!(span=> { let (#(#bindings,)*) = value; #fields })
            }
        }
    }

    /// Checks every part. Shallow ones go first, so that a wrong alternative fails early.
    fn all<'a>(&self, parts: impl Iterator<Item = Part<'a>>) -> TokenStream {
        let mut parts: Vec<_> = parts.filter(|it| !it.position.accepts_anything()).collect();
        if parts.is_empty() {
            return pass();
        }
        parts.sort_by_key(|part| likely_cost(part.position));
        let runtime = self.runtime;
        let checks = parts.iter().enumerate().map(|(passed, part)| {
            let (binding, step) = (&part.binding, &part.step);
            let walk = self.position(part.position);
            code! {
                let value = #binding;
                let verdict: __V = #walk;
                if !verdict.passed() {
                    break 'fields verdict.at(#runtime::Step::Field(#step), #passed);
                }
            }
        });
        code!('fields: { #({ #checks })* __V::PASS })
    }
}

/// Whether `value`, behind no pointer, matches any of these literals and ranges.
pub(super) fn literal_test(group: &[&Alternative]) -> TokenStream {
    let literals = group.iter().filter_map(|it| match &it.pattern {
        Pattern::Literal(tokens) => Some(tokens),
        _ => None,
    });
    // In a tuple, because a macro's pattern argument cannot start with `..=`.
    quote_spanned!(generated(group[0].span)=> ::core::matches!((value,), (#(#literals)|*,)))
}

/// Gathers alternatives of a kind, in the order written. Each name stands alone.
fn groups(alternatives: &[Alternative]) -> Vec<Vec<&Alternative>> {
    let kind = |it: &Alternative| match it.pattern {
        Pattern::Name(..) => None,
        Pattern::Some(_) => Some(discriminant(&Pattern::None)),
        ref other => Some(discriminant(other)),
    };
    let mut groups: Vec<Vec<_>> = Vec::new();
    for alternative in alternatives {
        let own = kind(alternative);
        match groups
            .iter_mut()
            .find(|group| own.is_some() && kind(group[0]) == own)
        {
            Some(group) => group.push(alternative),
            None => groups.push(vec![alternative]),
        }
    }
    groups
}

/// Tries each in turn. The nesting is balanced, so that many alternatives do not make it deep.
fn either(mut tries: Vec<TokenStream>) -> TokenStream {
    if tries.len() < 2 {
        return tries.pop().unwrap_or_else(pass);
    }
    let second = either(tries.split_off(tries.len() / 2));
    let first = either(tries);
    code!(check.either(|check| #first, |check| #second))
}

/// 0 for constructors and literals alone, 1 for a name on this very value, 2 for what may go deep.
fn likely_cost(position: &Position) -> u8 {
    let costs = position.alternatives.iter().map(|it| match &it.pattern {
        Pattern::Name(_, Meaning::Local(_)) => 2,
        Pattern::Name(..) => 1,
        Pattern::Every(_) | Pattern::EveryPair(_) => 2,
        other => (other.parts().into_iter().map(likely_cost).max())
            .map_or(0, |cost| if cost == 0 { 0 } else { 2 }),
    });
    costs.max().unwrap_or(0)
}
