//! Works out what each regtype's impl must require of generic types and of its parameters.
//!
//! Requiring everything that a regtype mentions would be simplest, but the compiler refuses bounds
//! that form a cycle, as those of recursive regtypes would. So a regtype takes over the needs of
//! the local ones that it uses, and asks for one of another type only when nothing else tells
//! what a parameter is applied to.

use super::data::Data;
use super::model::{Meaning, Pattern, Position, Regtype};
use super::subject::{mentions, type_arguments};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeMap;
use syn::{Error, Ident, Path, Result};

/// What one regtype's impl requires.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    /// Keyed by their text, so that none is there twice.
    needs: BTreeMap<String, Need>,
    written: BTreeMap<String, TokenStream>,
}

/// `name` must be able to check a `subject`.
#[derive(Clone)]
pub(super) struct Need {
    pub(super) name: TokenStream,
    pub(super) subject: TokenStream,
    source: Source,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    /// The subject stands in a field.
    Written,
    /// The subject is inside an alias, and may be the same type as one that is written.
    Alias,
    /// The name is another type's regtype with arguments, and may lead back here.
    Foreign,
}

/// A regular definition settles long before a need grows to this many characters.
const LONGEST_NEED: usize = 1500;
const MOST_NEEDS: usize = 256;

pub(super) fn infer(
    all: &[Regtype<'_>],
    data: &Data,
    runtime: &TokenStream,
) -> Result<Vec<Bounds>> {
    let (mut bounds, uses): (Vec<_>, Vec<_>) =
        all.iter().map(|it| direct(it, data, runtime)).unzip();
    let size = |bounds: &[Bounds]| bounds.iter().map(Bounds::len).sum::<usize>();
    loop {
        let size_before = size(&bounds);
        for (index, regtype) in all.iter().enumerate() {
            for &(used, path) in &uses[index] {
                let inherited = bounds[used].clone();
                bounds[index].inherit(&inherited, &all[used].parameters, path);
            }
            if bounds[index].has_run_away() {
                let name = &regtype.head.name;
                let advice = format!(
                    "`{name}` is not regular: its arguments grow at each step. Pass parameters on \
                     as they are"
                );
                return Err(Error::new(name.span(), advice));
            }
        }
        if size(&bounds) == size_before {
            break;
        }
    }
    for (bounds, regtype) in bounds.iter_mut().zip(all) {
        let is_generic = |name: &Ident| data.is_generic(name) || regtype.parameters.contains(name);
        bounds.prune(&is_generic);
    }
    Ok(bounds)
}

/// A regtype's own needs, and the local regtypes that it uses.
fn direct<'a>(
    regtype: &'a Regtype<'_>,
    data: &Data,
    runtime: &TokenStream,
) -> (Bounds, Vec<(usize, &'a Path)>) {
    let (mut bounds, mut uses) = (Bounds::default(), Vec::new());
    for bound in &regtype.bounds {
        bounds.add_written(bound.to_token_stream());
    }
    regtype
        .body
        .for_each(&mut |Position { subject, .. }, alternative| {
            let Pattern::Name(path, meaning) = &alternative.pattern else {
                return;
            };
            let source = match *meaning {
                _ if subject.is_plain(data) => Source::Written,
                Meaning::Parameter(_) if subject.written.is_some() => Source::Written,
                Meaning::Parameter(_) => Source::Alias,
                Meaning::Local(index) if !subject.is_other_instance(data) => {
                    return uses.push((index, path));
                }
                _ if type_arguments(path).is_empty() => return,
                _ => Source::Foreign,
            };
            if let Some(subject) = subject.asked_type(data, runtime) {
                let name = path.to_token_stream();
                bounds.add(Need {
                    name,
                    subject,
                    source,
                });
            }
        });
    (bounds, uses)
}

impl Bounds {
    pub(super) fn needs(&self) -> impl Iterator<Item = &Need> {
        self.needs.values()
    }

    /// The user's `where` clauses.
    pub(super) fn written(&self) -> impl Iterator<Item = &TokenStream> {
        self.written.values()
    }

    fn len(&self) -> usize {
        self.needs.len() + self.written.len()
    }

    fn has_run_away(&self) -> bool {
        let mut texts = self.needs.keys().chain(self.written.keys());
        self.len() > MOST_NEEDS || texts.any(|text| text.len() > LONGEST_NEED)
    }

    fn add(&mut self, need: Need) {
        (self.needs).insert(format!("{}: {}", need.name, need.subject), need);
    }

    fn add_written(&mut self, bound: TokenStream) {
        self.written.insert(bound.to_string(), bound);
    }

    fn inherit(&mut self, other: &Self, parameters: &[Ident], used_as: &Path) {
        let arguments = type_arguments(used_as).into_iter();
        let arguments: Vec<_> = arguments.map(ToTokens::to_token_stream).collect();
        for need in other.needs() {
            self.add(Need {
                name: substitute(&need.name, parameters, &arguments),
                ..need.clone()
            });
        }
        for bound in other.written() {
            self.add_written(substitute(bound, parameters, &arguments));
        }
    }

    /// Drops needs that are not generic, and those that would repeat another or close a cycle.
    fn prune(&mut self, is_generic: &dyn Fn(&Ident) -> bool) {
        let applied = |source: Source| -> Vec<String> {
            let needs = self.needs().filter(|need| need.source == source);
            needs.map(|need| need.name.to_string()).collect()
        };
        let mut seen = applied(Source::Written);
        let direct = [seen.clone(), applied(Source::Alias)].concat();
        self.needs.retain(|_, need| {
            let is_new = match need.source {
                Source::Written => true,
                Source::Alias => {
                    let is_new = !seen.contains(&need.name.to_string());
                    seen.push(need.name.to_string());
                    is_new
                }
                Source::Foreign => syn::parse2(need.name.clone()).is_ok_and(|path| {
                    let mut arguments = type_arguments(&path).into_iter();
                    arguments.any(|it| !direct.contains(&it.to_token_stream().to_string()))
                }),
            };
            is_new && (mentions(&need.name, is_generic) || mentions(&need.subject, is_generic))
        });
    }
}

/// Replaces each of `names`, where it starts a path, with its match in `values`.
pub(super) fn substitute(
    tokens: &impl ToTokens,
    names: &[Ident],
    values: &[TokenStream],
) -> TokenStream {
    let mut colons = 0;
    let replace = |token: TokenTree| {
        let follows_path = colons == 2;
        let is_colon = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':');
        colons = if is_colon { colons + 1 } else { 0 };
        match &token {
            TokenTree::Ident(name) if !follows_path => (names.iter().zip(values))
                .find(|(it, value)| *it == name && *name != value.to_string())
                .map_or_else(|| token.to_token_stream(), |(_, value)| value.clone()),
            TokenTree::Group(group) => {
                let inside = substitute(&group.stream(), names, values);
                let mut replaced = Group::new(group.delimiter(), inside);
                replaced.set_span(group.span());
                replaced.into_token_stream()
            }
            _ => token.into(),
        }
    };
    tokens.to_token_stream().into_iter().map(replace).collect()
}
